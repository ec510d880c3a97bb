(** A test that a bicubic piece of a spline is ≥ 0: halve it until its Bernstein coefficients are. *)
From TorusQMC Require Export Spline Numbers.

Record four (A : Type) := Four { first : A; second : A; third : A; fourth : A }.
Arguments Four {A}. Arguments first {A}. Arguments second {A}. Arguments third {A}. Arguments fourth {A}.

Definition each {A B} (f : A -> B) (q : four A) : four B :=
  Four (f (first q)) (f (second q)) (f (third q)) (f (fourth q)).

Definition every {A} (test : A -> bool) (q : four A) : bool :=
  test (first q) and test (second q) and test (third q) and test (fourth q).

Definition patch : Type := four (four bigZ).

Definition transpose (p : patch) : patch := Four (each first p) (each second p) (each third p) (each fourth p).

(** Eight times the Bernstein coefficients on each half, by de Casteljau's rule. *)
Definition lower_half (q : four bigZ) : four bigZ :=
  let (a, b, c, d) := q in let ab := (a + b)%bigZ in let bc := (b + c)%bigZ in
  Four (8 * a)%bigZ (4 * ab)%bigZ (2 * (ab + bc))%bigZ (a + 3 * bc + d)%bigZ.

Definition backwards {A} (q : four A) : four A := Four (fourth q) (third q) (second q) (first q).

Definition upper_half (q : four bigZ) : four bigZ := backwards (lower_half (backwards q)).

(** The two axes take turns to be halved. *)
Fixpoint nonnegative (depth : nat) (p : patch) : bool :=
  if every (every (BigZ.leb 0)) p then true
  else match depth with
       | O => false
       | S depth => nonnegative depth (transpose (each lower_half p))
                    and nonnegative depth (transpose (each upper_half p))
       end.

(** Six times the Bernstein coefficients, from the four B-spline coefficients. *)
Definition from_spline (q : four bigZ) : four bigZ :=
  let (a, b, c, d) := q in Four (a + 4 * b + c)%bigZ (4 * b + 2 * c)%bigZ (2 * b + 4 * c)%bigZ (b + 4 * c + d)%bigZ.

Definition around {A} (c : Z -> A) (a : Z) : four A := Four (c (a - 1)%Z) (c a) (c (a + 1)%Z) (c (a + 2)%Z).

Definition spline_patch (c : Z -> Z -> bigZ) (a b : Z) : patch := each (fun row => around row b) (around c a).

Definition bernstein_patch (p : patch) : patch := each from_spline (transpose (each from_spline p)).

(** On most pieces the B-spline coefficients are ≥ 0 already. *)
Definition piece_nonnegative (depth : nat) (c : Z -> Z -> bigZ) (a b : Z) : bool :=
  let p := spline_patch c a b in if every (every (BigZ.leb 0)) p then true else nonnegative depth (bernstein_patch p).

(** * Soundness *)

Definition bezier (q : four R) (t : R) : R :=
  (1 - t) ^ 3 * first q + 3 * t * (1 - t) ^ 2 * second q + 3 * t ^ 2 * (1 - t) * third q + t ^ 3 * fourth q.

Definition curve (t : R) (q : four bigZ) : R := bezier (each val q) t.

Definition surface (p : patch) (s t : R) : R := bezier (each (curve t) p) s.

Ltac unfold_bezier := unfold bezier; cbn [each transpose backwards first second third fourth].

Lemma bezier_nonneg q t : 0 <= t <= 1 ->
  0 <= first q -> 0 <= second q -> 0 <= third q -> 0 <= fourth q -> 0 <= bezier q t.
Proof. intros. unfold bezier. simpl. repeat first [lra | apply Rplus_le_le_0_compat | apply Rmult_le_pos]. Qed.

Lemma surface_transpose p s t : surface (transpose p) s t = surface p t s.
Proof. unfold surface, curve. unfold_bezier. ring. Qed.

Lemma curve_lower q t : curve (2 * t) (lower_half q) = 8 * curve t q.
Proof. destruct q. unfold curve, lower_half. unfold_bezier. to_reals. ring. Qed.

Lemma curve_upper q t : curve (2 * t - 1) (upper_half q) = 8 * curve t q.
Proof. destruct q. unfold curve, upper_half, lower_half, backwards. unfold_bezier. to_reals. ring. Qed.

Theorem nonnegative_sound depth : forall p s t,
  nonnegative depth p = true -> 0 <= s <= 1 -> 0 <= t <= 1 -> 0 <= surface p s t.
Proof.
  assert (Hull : forall p s t, every (every (BigZ.leb 0)) p = true -> 0 <= s <= 1 -> 0 <= t <= 1 ->
    0 <= surface p s t).
  { assert (Row : forall q t, every (BigZ.leb 0) q = true -> 0 <= t <= 1 -> 0 <= curve t q).
    { unfold every. intros. passed. now apply bezier_nonneg. }
    intros p s t H Hs Ht. unfold every at 1 in H. passed. apply bezier_nonneg; [assumption | now apply Row ..]. }
  induction depth; intros p s t H Hs Ht; cbn [nonnegative] in H;
  (destruct (every _ p) eqn:E; [now apply Hull |]); [discriminate |].
  apply both in H as [Lower Upper]. destruct (Rle_dec t (/ 2)).
  - apply (IHdepth _ (2 * t) s) in Lower; [| lra ..]. rewrite surface_transpose in Lower. revert Lower.
    unfold surface. unfold_bezier. rewrite !curve_lower. lra.
  - apply (IHdepth _ (2 * t - 1) s) in Upper; [| lra ..]. rewrite surface_transpose in Upper. revert Upper.
    unfold surface. unfold_bezier. rewrite !curve_upper. lra.
Qed.

Lemma curve_from_spline q t :
  curve t (from_spline q) = (1 - t) ^ 3 * val (first q) + (3 * t ^ 3 - 6 * t ^ 2 + 4) * val (second q)
                            + (- 3 * t ^ 3 + 3 * t ^ 2 + 3 * t + 1) * val (third q) + t ^ 3 * val (fourth q).
Proof. destruct q. unfold curve, from_spline. unfold_bezier. to_reals. ring. Qed.

Lemma surface_of_spline c A B s t :
  surface (bernstein_patch (spline_patch c A B)) t s = 36 * piece (fun a => piece (fun b => val (c a b)) B t) A s.
Proof.
  assert (Turn : forall p, surface (each from_spline (transpose p)) t s
    = (1 - s) ^ 3 * curve t (first p) + (3 * s ^ 3 - 6 * s ^ 2 + 4) * curve t (second p)
      + (- 3 * s ^ 3 + 3 * s ^ 2 + 3 * s + 1) * curve t (third p) + s ^ 3 * curve t (fourth p)).
  { intros p. unfold surface. unfold_bezier. rewrite !curve_from_spline. unfold curve. unfold_bezier. ring. }
  unfold bernstein_patch, spline_patch. rewrite Turn. cbn [each around first second third fourth].
  rewrite !curve_from_spline. cbn [around first second third fourth]. unfold piece. lra.
Qed.

Lemma piece_nonneg c A t : 0 <= t <= 1 ->
  0 <= c (A - 1)%Z -> 0 <= c A -> 0 <= c (A + 1)%Z -> 0 <= c (A + 2)%Z -> 0 <= piece c A t.
Proof.
  intros. set (a := c (A - 1)%Z) in *. set (b := c A) in *. set (d := c (A + 1)%Z) in *. set (e := c (A + 2)%Z) in *.
  replace (piece c A t) with (bezier (Four (a + 4 * b + d) (4 * b + 2 * d) (2 * b + 4 * d) (b + 4 * d + e)) t / 6)
    by (unfold piece, a, b, d, e; unfold_bezier; field).
  apply Rmult_le_pos; [apply bezier_nonneg; cbn [first second third fourth] |]; lra.
Qed.

Theorem piece_nonnegative_sound depth c A B s t : piece_nonnegative depth c A B = true -> 0 <= s <= 1 -> 0 <= t <= 1 ->
  0 <= piece (fun a => piece (fun b => val (c a b)) B t) A s.
Proof.
  unfold piece_nonnegative. cbv zeta. intros H Hs Ht. destruct every eqn:Plain.
  - assert (Row : forall a, every (BigZ.leb 0) (around (c a) B) = true -> 0 <= piece (fun b => val (c a b)) B t).
    { intros a Signs. unfold every in Signs. passed. now apply piece_nonneg. }
    unfold every at 1 in Plain. passed. apply piece_nonneg; [assumption | now apply Row ..].
  - pose proof (nonnegative_sound _ _ t s H Ht Hs) as P. rewrite surface_of_spline in P. lra.
Qed.
