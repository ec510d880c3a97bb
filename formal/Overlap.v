(** The integrals over [0, 1] of products of broken lines form a Gram matrix.

    This stands in for Fourier series: k and the cubic B-spline are both such integrals. The integral is
    given by its closed form, so no analysis is needed. *)
From TorusQMC Require Export Positive.

(** The function u ↦ height + rise·u. *)
Record line := Line { height : R; rise : R }.

(** The line [before] up to [knot], and the line [after] from there on. *)
Record broken := Broken { knot : R; before : line; after : line }.

(** The integral of f·g from a to b. *)
Definition integral (f g : line) (a b : R) : R :=
  height f * height g * (b - a) + (height f * rise g + rise f * height g) * (b ^ 2 - a ^ 2) / 2
  + rise f * rise g * (b ^ 3 - a ^ 3) / 3.

(** The integral of f·g from 0 to h, if its knots are cut off at h to give a and b. *)
Definition three_parts (f g : broken) (a b h : R) : R :=
  if Rle_dec a b
  then integral (before f) (before g) 0 a + integral (after f) (before g) a b + integral (after f) (after g) b h
  else integral (before f) (before g) 0 b + integral (before f) (after g) b a + integral (after f) (after g) a h.

Definition overlap (f g : broken) : R := three_parts f g (knot f) (knot g) 1.

Definition overlap_to (h : R) (f g : broken) : R := three_parts f g (Rmin (knot f) h) (Rmin (knot g) h) h.

Lemma integral_gram n f a b : a <= b -> gram n (fun i j => integral (f i) (f j) a b).
Proof.
  intros H. eapply gram_ext.
  - apply gram_scale with (w := b - a); [lra |]. apply gram_add.
    + apply (gram_square n (fun i => height (f i) + rise (f i) * (a + b) / 2)).
    + apply gram_scale with (w := / 12); [lra |]. apply (gram_square n (fun i => rise (f i) * (b - a))).
  - intros. unfold integral. field.
Qed.

Definition line_from (a : R) (f : broken) : line := if Rle_dec (knot f) a then after f else before f.

Lemma overlap_between_knots f g a b : a < b -> ~ a < knot f < b -> ~ a < knot g < b ->
  integral (line_from a f) (line_from a g) a b = overlap_to b f g - overlap_to a f g.
Proof.
  intros H Hf Hg. unfold overlap_to, line_from.
  destruct (Rle_dec (knot f) a); [rewrite !(Rmin_left (knot f)) by lra | rewrite !(Rmin_right (knot f)) by lra];
  (destruct (Rle_dec (knot g) a); [rewrite !(Rmin_left (knot g)) by lra | rewrite !(Rmin_right (knot g)) by lra]);
  unfold three_parts, integral; repeat destruct Rle_dec; try lra.
  replace (knot g) with a by lra. lra.
Qed.

(** By induction on how many of the knots may lie between a and b. *)
Lemma overlap_grows n f m : forall a b, a < b -> (forall i, (m <= i < n)%nat -> ~ a < knot (f i) < b) ->
  gram n (fun i j => overlap_to b (f i) (f j) - overlap_to a (f i) (f j)).
Proof.
  induction m; intros a b Hab H.
  - apply (gram_ext _ _ _ (integral_gram n (fun i => line_from a (f i)) a b (Rlt_le _ _ Hab))).
    intros. apply overlap_between_knots; [assumption | apply H; lia ..].
  - assert (Part : forall a' b', a <= a' -> a' < b' -> b' <= b -> ~ a' < knot (f m) < b' ->
      gram n (fun i j => overlap_to b' (f i) (f j) - overlap_to a' (f i) (f j))).
    { intros a' b' ? ? ? ?. apply IHm; [assumption |]. intros i Hi.
      destruct (Nat.eq_dec i m) as [-> | ?]; [assumption |]. specialize (H i ltac:(lia)). lra. }
    destruct (Rlt_dec a (knot (f m))), (Rlt_dec (knot (f m)) b); try (apply Part; lra).
    eapply gram_ext; [apply gram_add; [apply (Part a (knot (f m))) | apply (Part (knot (f m)) b)]; lra |].
    intros. cbv beta. ring.
Qed.

Theorem overlap_gram n f : (forall i, 0 <= knot (f i) <= 1) -> gram n (fun i j => overlap (f i) (f j)).
Proof.
  intros H. eapply gram_ext; [apply (overlap_grows n f n 0 1); [lra | lia] |].
  intros i j _ _. unfold overlap_to, overlap.
  rewrite !(Rmin_left _ 1), !(Rmin_right _ 0) by apply H.
  unfold three_parts at 2. unfold integral. destruct Rle_dec; lra.
Qed.
