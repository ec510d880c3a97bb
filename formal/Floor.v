(** Delsarte's argument (Lemma 4), over the reals.

    The spline is a combination of products of autocorrelations, with weights ≥ 0. So it is positive
    definite whatever [wave] is. Only the quality of the bound depends on [wave] being close to a cosine. *)
From TorusQMC Require Export Spline.

(** * Even functions of period 1 *)

Definition same_arc (s t : R) : Prop :=
  forall f : R -> R, (forall u, f (- u) = f u) -> (forall u m, f (u + IZR m) = f u) -> f s = f t.

Lemma same_arc_intro m s t : s = t + IZR m \/ s = - t + IZR m -> same_arc s t.
Proof. intros [-> | ->] f Heven Hperiodic; now rewrite Hperiodic, ?Heven. Qed.

Lemma same_arc_half s : exists t, 0 <= t <= / 2 /\ same_arc s t.
Proof.
  pose proof (floor_spec s). destruct (Rle_dec (s - IZR (Int_part s)) (/ 2)).
  - exists (s - IZR (Int_part s)). split; [| apply (same_arc_intro (Int_part s))]; lra.
  - exists (IZR (Int_part s) + 1 - s). split; [| apply (same_arc_intro (Int_part s + 1)); rewrite plus_IZR]; lra.
Qed.

Section Floor.
Variables (N : nat) (nu unit mean : R) (weight : nat -> nat -> R) (wave : Z -> R).
Hypothesis N_positive : (0 < N)%nat.
Let period : Z := Z.of_nat (2 * N).
Hypothesis wave_periodic : forall a m, wave (a + m * period)%Z = wave a.

Definition correlation (d : Z) : R := sum (2 * N) (fun r => wave (Z.of_nat r) * wave (Z.of_nat r + d)%Z).

Lemma correlation_gram a b :
  correlation (a - b) = sum (2 * N) (fun r => wave (Z.of_nat r + a)%Z * wave (Z.of_nat r + b)%Z).
Proof.
  set (term z := wave z * wave (z + (a - b))%Z).
  set (from c := sum (2 * N) (fun r => term (Z.of_nat r + c)%Z)).
  assert (Step : forall c, from (Z.succ c) = from c).
  { intros c. unfold from. rewrite <- (sum_rotate _ (fun r => term (Z.of_nat r + c)%Z)).
    - apply sum_ext; intros. f_equal. lia.
    - unfold term. f_equal; symmetry; rewrite <- (wave_periodic _ 1); f_equal; unfold period; lia. }
  assert (All : forall c, from c = from 0%Z).
  { induction c using Z.peano_ind; [reflexivity | now rewrite Step | now rewrite <- Step, Z.succ_pred]. }
  transitivity (from b).
  - rewrite All. apply sum_ext; intros. now rewrite Z.add_0_r.
  - apply sum_ext; intros. unfold term. rewrite Rmult_comm. do 2 f_equal. ring.
Qed.

Lemma correlation_even d : correlation (- d) = correlation d.
Proof. change (- d)%Z with (0 - d)%Z. rewrite correlation_gram. apply sum_ext; intros. now rewrite Z.add_0_r. Qed.

Lemma correlation_periodic d m : correlation (d + m * period) = correlation d.
Proof. apply sum_ext; intros. now rewrite Z.add_assoc, wave_periodic. Qed.

(** A spline with knots at the multiples of 1/2N that is close to a multiple of cos(2πhs). *)
Definition mode (h : nat) (s : R) : R := spline (fun a => correlation (Z.of_nat h * a)) (2 * INR N * s).

Lemma mode_gram n h x : gram n (fun i j => mode h (x i - x j)).
Proof.
  eapply gram_ext.
  - apply (spline_gram n (2 * N) (fun a => correlation (Z.of_nat h * a))
             (fun r a => wave (Z.of_nat r + Z.of_nat h * a)%Z) (fun i => 2 * INR N * x i)).
    intros. rewrite Z.mul_sub_distr_l. apply correlation_gram.
  - intros. unfold mode. f_equal. ring.
Qed.

Lemma mode_same_arc h s t : same_arc s t -> mode h s = mode h t.
Proof.
  intros H. apply H; intros; unfold mode.
  - rewrite <- Ropp_mult_distr_r. apply spline_even. intros. rewrite Z.mul_opp_r. apply correlation_even.
  - replace (2 * INR N * (u + IZR m)) with (2 * INR N * u + IZR (m * period))
      by (unfold period; rewrite mult_IZR, <- INR_IZR_INZ, mult_INR; simpl; ring).
    apply spline_periodic. intros. rewrite Z.mul_add_distr_l, Z.mul_assoc. apply correlation_periodic.
Qed.

(** c = K − p of docs/theory/lemmas.md, times [unit]. *)
Definition slack (s t : R) : R :=
  unit * ((nu + k s) * (nu + k t)) - mean - sum2 (S N) (fun h l => weight h l * (mode h s * mode l t)).

Lemma slack_same_arc s s' t t' : same_arc s s' -> same_arc t t' -> slack s t = slack s' t'.
Proof.
  intros Hs Ht. unfold slack. rewrite (Hs k k_even k_periodic), (Ht k k_even k_periodic). f_equal.
  pairwise; intros. now rewrite (mode_same_arc _ _ _ Hs), (mode_same_arc _ _ _ Ht).
Qed.

Theorem delsarte x y : (forall h l, (h < S N)%nat -> (l < S N)%nat -> 0 <= weight h l) ->
  INR N * INR N * mean + INR N * slack 0 0 + 2 * sum N (fun i => sum i (fun j => slack (x i - x j) (y i - y j)))
  <= unit * products N nu x y.
Proof.
  intros Hweight.
  set (p := sum2 N (fun i j => sum2 (S N) (fun h l => weight h l * (mode h (x i - x j) * mode l (y i - y j))))).
  assert (Hp : 0 <= p).
  { unfold p. unfold sum2 at 2. rewrite sum2_sum. apply sum_nonneg; intros h Hh.
    rewrite sum2_sum. apply sum_nonneg; intros l Hl. rewrite <- sum2_scale.
    apply Rmult_le_pos; [auto | apply gram_product; apply mode_gram]. }
  assert (E : sum2 N (fun i j => slack (x i - x j) (y i - y j))
              = unit * products N nu x y - sum2 N (fun _ _ => mean) - p).
  { unfold products, p. pairwise; reflexivity. }
  rewrite sum2_triangle, sum2_const in E by (intros; apply slack_same_arc; apply (same_arc_intro 0); lra).
  rewrite (sum_ext N _ (fun _ => slack 0 0)), sum_const in E by (intros; f_equal; ring). lra.
Qed.

(** * The slack is a spline on [0, 1/2]², and a little beyond *)

Definition k_coefficient (a : Z) : R := (3 * IZR a ^ 2 - 6 * IZR a * INR N + 2 * INR N ^ 2 - 1) / (24 * INR N ^ 2).

Definition slack_coefficient (a b : Z) : R :=
  unit * ((nu + k_coefficient a) * (nu + k_coefficient b)) - mean
  - sum2 (S N) (fun h l => weight h l * (correlation (Z.of_nat h * a) * correlation (Z.of_nat l * b))).

Definition past_knot (A : nat) (t : R) : R := (INR A + t) / (2 * INR N).

Lemma k_piece A t : (A <= N)%nat -> 0 <= t <= 1 -> k (past_knot A t) = piece k_coefficient (Z.of_nat A) t.
Proof.
  intros HA Ht. apply le_INR in HA. pose proof (pos_INR A). pose proof (le_INR 1 N N_positive) as HN. simpl in HN.
  assert (past_knot A t * (2 * INR N) = INR A + t) by (unfold past_knot; field; lra).
  rewrite (k_eq 0) by nra. unfold parabola, past_knot, piece, k_coefficient.
  rewrite minus_IZR, !plus_IZR, <- INR_IZR_INZ. field. lra.
Qed.

Lemma mode_piece h A t : 0 <= t <= 1 ->
  mode h (past_knot A t) = piece (fun a => correlation (Z.of_nat h * a)) (Z.of_nat A) t.
Proof.
  intros Ht. pose proof (lt_0_INR N N_positive). unfold mode.
  replace (2 * INR N * past_knot A t) with (INR A + t) by (unfold past_knot; field; lra).
  rewrite (spline_eq _ (Z.of_nat A)); rewrite <- INR_IZR_INZ; [f_equal |]; lra.
Qed.

Theorem slack_piece A B s t : (A <= N)%nat -> (B <= N)%nat -> 0 <= s <= 1 -> 0 <= t <= 1 ->
  slack (past_knot A s) (past_knot B t)
  = piece (fun a => piece (slack_coefficient a) (Z.of_nat B) t) (Z.of_nat A) s.
Proof.
  intros HA HB Hs Ht. unfold slack. rewrite !k_piece by assumption.
  set (p a b := sum2 (S N) (fun h l => weight h l * (correlation (Z.of_nat h * a) * correlation (Z.of_nat l * b)))).
  replace (sum2 (S N) _) with (piece (fun a => piece (p a) (Z.of_nat B) t) (Z.of_nat A) s).
  - change slack_coefficient
      with (fun a b => unit * ((nu + k_coefficient a) * (nu + k_coefficient b)) - mean - p a b).
    unfold piece. lra.
  - unfold piece, p. pairwise; intros. rewrite !mode_piece by assumption. unfold piece. lra.
Qed.

Lemma half_in_pieces s : 0 <= s <= / 2 -> exists A t, (A < N)%nat /\ 0 <= t <= 1 /\ s = past_knot A t.
Proof.
  intros Hs. pose proof (lt_0_INR N N_positive).
  assert (Find : forall n u, 0 <= u <= INR (S n) -> exists A, (A <= n)%nat /\ 0 <= u - INR A <= 1).
  { induction n; intros u Hu; [exists O; simpl in *; split; [lia | lra] |]. rewrite S_INR in Hu.
    destruct (Rle_dec u (INR (S n))); [| exists (S n); split; [lia | lra]].
    destruct (IHn u) as (A & ? & ?); [lra | exists A; auto]. }
  destruct (Find (pred N) (2 * INR N * s)) as (A & ? & ?); [rewrite Nat.succ_pred_pos by assumption; nra |].
  exists A, (2 * INR N * s - INR A). split; [lia |]. split; [assumption | unfold past_knot; field; lra].
Qed.

Theorem slack_nonneg :
  (forall A B s t, (A < N)%nat -> (B < N)%nat -> 0 <= s <= 1 -> 0 <= t <= 1 ->
     0 <= piece (fun a => piece (slack_coefficient a) (Z.of_nat B) t) (Z.of_nat A) s) ->
  forall s t, 0 <= slack s t.
Proof.
  intros H s t. destruct (same_arc_half s) as (s' & Hs & Es), (same_arc_half t) as (t' & Ht & Et).
  rewrite (slack_same_arc _ _ _ _ Es Et).
  destruct (half_in_pieces s' Hs) as (A & a & ? & ? & ->), (half_in_pieces t' Ht) as (B & b & ? & ? & ->).
  rewrite slack_piece; auto with arith.
Qed.

End Floor.
