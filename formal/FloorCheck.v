(** The check of a floor, and what follows from it: a bound on every set, and the pair rule (Lemmas 4 and 7). *)
From TorusQMC Require Export Floor Cells Products Bernstein.

(** ν is [nu_top]/[nu_bottom]. The spline is [mean] plus the products of two modes with the [weights], in
    units of 1/[floor_unit]. The modes come from the autocorrelation of the 2N [cosines]. *)
Record floor_data := {
  nu_top : bigZ;
  nu_bottom : bigZ;
  scale : bigZ;
  mean : bigZ;
  cosines : list bigZ;
  weights : list (list bigZ)
}.

(** A row of weights, padded with zeros. Coq reads this in a quarter of the time and memory of a list. *)
Inductive packed := Stop | Eight (a b c d e f g h : int) (rest : packed).

Fixpoint unpack (row : packed) : list bigZ :=
  match row with Stop => [] | Eight a b c d e f g h rest => map of_word [a; b; c; d; e; f; g; h] ++ unpack rest end.

Section FloorCheck.
Variables (N : nat) (data : floor_data).

Definition floor_nu : bigQ := (whole (nu_top data) / whole (nu_bottom data))%bigQ.

Definition axis_unit : bigZ := (24 * big N * big N * nu_bottom data)%bigZ.
Definition floor_unit : bigZ := (scale data * axis_unit * axis_unit)%bigZ.

Definition wave (a : Z) : bigZ := nth (Z.to_nat (a mod Z.of_nat (2 * N))) (cosines data) 0%bigZ.
Definition weight (h l : nat) : bigZ := nth l (nth h (weights data) []) 0%bigZ.

Definition big_correlation : Z -> bigZ :=
  let wave := memo_Z (S (4 * N)) wave in let shifts := tabulate (2 * N) Z.of_nat in let unshifted := map wave shifts in
  fun d => dot unshifted (map (fun r => wave (r + d)%Z) shifts).

(** The B-spline coefficient of ν + k, times [axis_unit]. *)
Definition axis_coefficient (a : Z) : bigZ :=
  let n := big N in let a := BigZ.of_Z a in
  (24 * n * n * nu_top data + nu_bottom data * (3 * a * a - 6 * a * n + 2 * n * n - 1))%bigZ.

(** The B-spline coefficients of the slack, by two products of matrices. *)
Definition slack_table : Z -> Z -> bigZ :=
  let correlations := memo_Z (S (2 * N)) big_correlation in
  let period := Z.of_nat (2 * N) in let frequencies := tabulate (S N) Z.of_nat in
  let modes := memo_Z (3 + N) (fun a => to_digits (map (fun h => correlations ((h * a) mod period)%Z) frequencies)) in
  let rows := tabulate (S N) (fun h => to_digits (tabulate (S N) (weight h))) in
  let along_y := memo_Z (3 + N) (fun b => to_digits (map (digit_dot (modes b)) rows)) in
  let axis := memo_Z (3 + N) axis_coefficient in
  memo_Z (3 + N) (fun a => memo_Z (3 + N) (fun b =>
    scale data * axis a * axis b - mean data - digit_dot (modes a) (along_y b))%bigZ).

(** Halving 20 times refines all cuts at multiples of 1/1024. *)
Definition check_floor (table : Z -> Z -> bigZ) : bool :=
  BigZ.ltb 0 (nu_bottom data) and BigZ.ltb 0 (scale data) and (Z.of_nat N <=? 1024)%Z
  and all_pairs (S N) (fun h l => BigZ.leb 0 (weight h l))
  and all_pairs N (fun a b => piece_nonnegative 20 table (Z.of_nat a) (Z.of_nat b)).

Definition stencil (c : Z -> bigZ) (a : Z) : bigZ := (c (a - 1)%Z + 4 * c a + c (a + 1)%Z)%bigZ.

Definition knot_of (d : nat) : nat := 2 * folded N d.

(** 36 times the slack at the grid difference (a/N, b/N). *)
Definition grid_slack (table : Z -> Z -> bigZ) (a b : nat) : bigZ :=
  let B := Z.of_nat (knot_of b) in stencil (fun A => stencil (table A) B) (Z.of_nat (knot_of a)).

(** B. *)
Definition floor_bound (table : Z -> Z -> bigZ) : bigQ :=
  let n := whole (big N) in
  ((n * n * whole (mean data) + n * whole (grid_slack table 0 0) / 36) / whole floor_unit
   - n * n * floor_nu * floor_nu - floor_nu / 6)%bigQ.

(** * Soundness *)

Hypothesis N_positive : (0 < N)%nat.
Hypothesis checked : check_floor slack_table = true.

Let real_weight (h l : nat) : R := val (weight h l).
Let real_wave (a : Z) : R := val (wave a).
Let the_slack := slack N (valq floor_nu) (val floor_unit) (val (mean data)) real_weight real_wave.
Let the_coefficient := slack_coefficient N (valq floor_nu) (val floor_unit) (val (mean data)) real_weight real_wave.

Lemma wave_periodic a m : real_wave (a + m * Z.of_nat (2 * N)) = real_wave a.
Proof. unfold real_wave, wave. now rewrite Z_mod_plus_full. Qed.

Lemma floor_unit_positive : 0 < val floor_unit.
Proof.
  pose proof checked as H. unfold check_floor in H. passed. pose proof (lt_0_INR N N_positive).
  unfold floor_unit, axis_unit. to_reals. repeat first [assumption | apply Rmult_lt_0_compat | lra].
Qed.

Lemma slack_table_spec a b : val (slack_table a b) = the_coefficient a b.
Proof.
  pose proof checked as H. apply both in H as [Bottom H]. apply both in H as [_ H]. apply both in H as [Small _].
  apply Z.leb_le in Small. passed. pose proof (lt_0_INR N N_positive).
  assert (Correlation : forall d, val (big_correlation (d mod Z.of_nat (2 * N))) = correlation N real_wave d).
  { intros d. rewrite (Z_div_mod_eq_full d (Z.of_nat (2 * N))) at 2.
    rewrite Z.add_comm, (Z.mul_comm (Z.of_nat _)), (correlation_periodic N real_wave wave_periodic).
    unfold big_correlation. rewrite memo_Z_eq, !map_tabulate. apply val_dot. }
  unfold slack_table. rewrite !memo_Z_eq. unfold the_coefficient, slack_coefficient. to_reals. f_equal.
  - unfold axis_coefficient, k_coefficient, floor_unit, axis_unit, floor_nu. to_reals. field. lra.
  - rewrite !map_tabulate, digit_dot_spec by exact Small. apply sum_ext; intros h _.
    rewrite digit_dot_spec by exact Small. termwise; intros l _. rewrite !Correlation. unfold real_weight. ring.
Qed.

Lemma table_pieces A B s t : piece (fun a => piece (the_coefficient a) B t) A s
  = piece (fun a => piece (fun b => val (slack_table a b)) B t) A s.
Proof. unfold piece. now rewrite !slack_table_spec. Qed.

Lemma the_slack_nonneg s t : 0 <= the_slack s t.
Proof.
  apply slack_nonneg; [exact N_positive | exact wave_periodic |]. intros A B a b HA HB Ha Hb.
  pose proof checked as H. do 4 apply both in H as [_ H]. fold the_coefficient. rewrite table_pieces.
  exact (piece_nonnegative_sound _ _ _ _ a b (all_pairs_spec _ _ A B H HA HB) Ha Hb).
Qed.

Lemma knot_same_arc a b : (a <= N)%nat -> (b <= N)%nat ->
  same_arc (INR a / INR N - INR b / INR N) (past_knot N (knot_of (dist a b)) 0).
Proof.
  intros Ha Hb. pose proof (lt_0_INR N N_positive). unfold past_knot, knot_of, folded, dist. rewrite mult_INR.
  change (INR 2) with (1 + 1). apply Nat.min_case; case_ltb; rewrite !minus_INR by lia.
  - apply (same_arc_intro 0). right. field. lra.
  - apply (same_arc_intro 0). left. field. lra.
  - apply (same_arc_intro (-1)). left. field. lra.
  - apply (same_arc_intro 1). right. field. lra.
Qed.

Lemma grid_slack_knots a b :
  val (grid_slack slack_table a b) = 36 * the_slack (past_knot N (knot_of a) 0) (past_knot N (knot_of b) 0).
Proof.
  unfold the_slack. rewrite slack_piece by (try assumption; unfold knot_of, folded; first [lia | lra]).
  fold the_coefficient. rewrite table_pieces. unfold grid_slack, stencil, piece. generalize slack_table.
  intros table.
  to_reals. lra.
Qed.

Lemma grid_slack_nonneg a b : 0 <= val (grid_slack slack_table a b).
Proof. rewrite grid_slack_knots. apply Rmult_le_pos; [lra | apply the_slack_nonneg]. Qed.

Lemma floor_with_slack x y :
  2 * sum N (fun i => sum i (fun j => the_slack (x i - x j) (y i - y j)))
  <= val floor_unit * (energy N (valq floor_nu) x y - valq (floor_bound slack_table)).
Proof.
  pose proof floor_unit_positive. pose proof checked as C. do 3 apply both in C as [_ C]. apply both in C as [C _].
  assert (Weights : forall h l, (h < S N)%nat -> (l < S N)%nat -> 0 <= real_weight h l).
  { intros h l Hh Hl. exact (val_leb _ _ (all_pairs_spec _ _ h l C Hh Hl)). }
  pose proof (delsarte N (valq floor_nu) (val floor_unit) (val (mean data)) _ _
                N_positive wave_periodic x y Weights) as D.
  fold the_slack in D. unfold floor_bound. to_reals. rewrite energy_products, grid_slack_knots.
  replace (past_knot N (knot_of 0) 0) with 0 by (unfold past_knot, Rdiv; simpl; ring).
  apply Rle_trans with (val floor_unit * products N (valq floor_nu) x y
                        - (INR N * INR N * val (mean data) + INR N * the_slack 0 0)); [lra | right; field; lra].
Qed.

Theorem floor_sound x y : valq (floor_bound slack_table) <= energy N (valq floor_nu) x y.
Proof.
  pose proof floor_unit_positive. pose proof (floor_with_slack x y) as F.
  assert (0 <= sum N (fun i => sum i (fun j => the_slack (x i - x j) (y i - y j)))).
  { apply sum_nonneg; intros. apply sum_nonneg; intros. apply the_slack_nonneg. }
  apply Rmult_le_reg_l with (val floor_unit); lra.
Qed.

Theorem pair_rule p : perm N p ->
  sum N (fun i => sum i (fun j => val (grid_slack slack_table (gap N i j) (gap N (p i) (p j)))))
  <= 18 * val floor_unit * (energy N (valq floor_nu) (grid N in_order) (grid N p) - valq (floor_bound slack_table)).
Proof.
  intros [Below _]. pose proof (floor_with_slack (grid N in_order) (grid N p)) as F.
  apply (Rmult_le_compat_l 18) in F; [| lra]. rewrite Rmult_assoc. eapply Rle_trans; [| exact F].
  termwise; intros i Hi. termwise; intros j Hj. pose proof (Below i Hi). pose proof (Below j ltac:(lia)).
  assert (Knot : forall d, knot_of (folded N d) = knot_of d) by (unfold knot_of, folded; lia).
  unfold gap. rewrite grid_slack_knots, !Knot. unfold the_slack, grid, in_order.
  rewrite (slack_same_arc _ _ _ _ _ _ N_positive wave_periodic _ _ _ _
             (knot_same_arc i j ltac:(lia) ltac:(lia)) (knot_same_arc (p i) (p j) ltac:(lia) ltac:(lia))). lra.
Qed.

End FloorCheck.

(** * The floor alone, as a bound on wce² *)

Definition energy_at_big (N : nat) (g c : bigQ) : bigQ :=
  ((whole (big N) * whole (big N) * c - g / 6) / (g * g))%bigQ.

Lemma energy_at_big_spec N g c : valq (energy_at_big N g c) = energy_at N (valq g) (valq c).
Proof. unfold energy_at_big. now to_reals. Qed.

Definition check_lower_bound (N : nat) (gamma c : QArith_base.Q) (data : floor_data) : bool :=
  let table := slack_table N data in let g := BigQ.of_Q gamma in
  (0 <? N)%nat and check_floor N data table and under 0 g and at_most (floor_nu data) (1 / g)
  and at_most (energy_at_big N g (BigQ.of_Q c)) (floor_bound N data table).

Theorem lower_bound_sound N gamma c data :
  check_lower_bound N gamma c data = true -> lower_bound N (Q2R gamma) (Q2R c).
Proof.
  unfold check_lower_bound. intros H set Length.
  apply both in H as [HN H]. apply both in H as [Checked H]. apply Nat.ltb_lt in HN. passed.
  rewrite energy_at_big_spec, !valq_of_Q in H. destruct (as_points N set Length) as (x & y & ->).
  apply (energy_at_le N (Q2R gamma)); [assumption .. |].
  rewrite energy_at_wce2, (energy_split N _ (valq (floor_nu data))) by assumption.
  pose proof (floor_sound N data HN Checked x y). pose proof (spread_nonneg N x HN).
  pose proof (spread_nonneg N y HN).
  assert (0 <= (/ Q2R gamma - valq (floor_nu data)) * (spread N x + spread N y)) by (apply Rmult_le_pos; lra). lra.
Qed.
