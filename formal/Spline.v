(** Cubic B-splines with knots at the integers. *)
From TorusQMC Require Export Energy.

(** The spline with coefficients c, at A + t for 0 ≤ t ≤ 1. *)
Definition piece (c : Z -> R) (A : Z) (t : R) : R :=
  (1 - t) ^ 3 / 6 * c (A - 1)%Z + (3 * t ^ 3 - 6 * t ^ 2 + 4) / 6 * c A
  + (- 3 * t ^ 3 + 3 * t ^ 2 + 3 * t + 1) / 6 * c (A + 1)%Z + t ^ 3 / 6 * c (A + 2)%Z.

Definition spline (c : Z -> R) (t : R) : R := piece c (Int_part t) (t - IZR (Int_part t)).

Lemma spline_eq c A t : 0 <= t - IZR A <= 1 -> spline c t = piece c A (t - IZR A).
Proof.
  intros H. unfold spline. destruct (floor_cases A t H) as [-> | [-> ->]]; [reflexivity |].
  unfold piece. rewrite plus_IZR. replace (A + 1 - 1)%Z with A by ring.
  replace (A + 1 + 1)%Z with (A + 2)%Z by ring. field.
Qed.

Lemma spline_even c t : (forall a, c (- a)%Z = c a) -> spline c (- t) = spline c t.
Proof.
  intros H. pose proof (floor_spec t). unfold spline at 2. set (A := Int_part t) in *.
  rewrite (spline_eq c (- A - 1)); rewrite minus_IZR, opp_IZR; [| lra]. unfold piece.
  replace (- A - 1 - 1)%Z with (- (A + 2))%Z by ring. replace (- A - 1 + 1)%Z with (- A)%Z by ring.
  replace (- A - 1 + 2)%Z with (- (A - 1))%Z by ring. replace (- A - 1)%Z with (- (A + 1))%Z by ring.
  rewrite !H. field.
Qed.

Lemma spline_periodic c m t : (forall a, c (a + m)%Z = c a) -> spline c (t + IZR m) = spline c t.
Proof.
  intros H. pose proof (floor_spec t). unfold spline at 2. set (A := Int_part t) in *.
  rewrite (spline_eq c (A + m)); rewrite plus_IZR; [| lra]. unfold piece.
  replace (A + m - 1)%Z with (A - 1 + m)%Z by ring. rewrite !(Z.add_shuffle0 A m), !H. field.
Qed.

(** * The spline of an autocorrelation is positive definite *)

(** u ↦ the linear interpolant at a − u of the values [low], [middle] and [high] at −1, 0 and 1. *)
Definition interpolant (a low middle high : R) : broken :=
  Broken a (Line (middle + a * (high - middle)) (middle - high))
           (Line (middle + a * (middle - low)) (low - middle)).

Definition hat (a : R) (p : Z) : broken :=
  match p with Zneg _ => interpolant a 1 0 0 | Z0 => interpolant a 0 1 0 | Zpos _ => interpolant a 0 0 1 end.

Definition three (f : Z -> R) : R := f (-1)%Z + f 0%Z + f 1%Z.

Definition blend (a b : R) (M : Z -> Z -> R) : R :=
  three (fun p => three (fun q => overlap (hat a p) (hat b q) * M p q)).

Ltac unfold_blend :=
  unfold blend, three, overlap, three_parts, integral; cbn [hat interpolant knot before after height rise].

Lemma overlap_blend a b f g :
  overlap (interpolant a (f (-1)%Z) (f 0%Z) (f 1%Z)) (interpolant b (g (-1)%Z) (g 0%Z) (g 1%Z))
  = blend a b (fun p q => f p * g q).
Proof. unfold_blend. unfold Rdiv. destruct Rle_dec; ring. Qed.

Lemma spline_blend c D a b : 0 <= a <= 1 -> 0 <= b <= 1 ->
  spline c (IZR D + a - b) = blend a b (fun p q => c (D + (p - q))%Z).
Proof.
  intros Ha Hb. unfold_blend. cbn [Z.sub Z.opp Z.add Z.pos_sub Pos.add Pos.succ]. rewrite Z.add_0_r.
  destruct Rle_dec.
  - rewrite (spline_eq c (D - 1)); rewrite minus_IZR; [| lra]. unfold piece.
    replace (D - 1 - 1)%Z with (D + -2)%Z by ring. replace (D - 1 + 1)%Z with D by ring.
    replace (D - 1 + 2)%Z with (D + 1)%Z by ring. change (D - 1)%Z with (D + -1)%Z. lra.
  - rewrite (spline_eq c D) by lra. unfold piece. change (D - 1)%Z with (D + -1)%Z. lra.
Qed.

Theorem spline_gram n m c f x : (forall a b, c (a - b)%Z = sum m (fun r => f r a * f r b)) ->
  gram n (fun i j => spline c (x i - x j)).
Proof.
  intros H. set (around r i p := f r (Int_part (x i) + p)%Z).
  set (curve r i := interpolant (frac_part (x i)) (around r i (-1)%Z) (around r i 0%Z) (around r i 1%Z)).
  eapply gram_ext.
  { apply (gram_sum n m (fun r i j => overlap (curve r i) (curve r j))). intros r.
    apply overlap_gram. intros. apply frac_spec. }
  intros i j _ _. cbv beta.
  replace (x i - x j) with (IZR (Int_part (x i) - Int_part (x j)) + frac_part (x i) - frac_part (x j))
    by (unfold frac_part; rewrite minus_IZR; ring).
  assert (E : forall p q, c (Int_part (x i) - Int_part (x j) + (p - q))%Z
                          = sum m (fun r => around r i p * around r j q)).
  { intros. unfold around. rewrite <- H. f_equal. ring. }
  rewrite spline_blend by apply frac_spec. unfold blend, three. rewrite !E.
  termwise; intros r _. apply overlap_blend.
Qed.
