(** The checker of a claim, and the theorem that it is sound. *)
From Coq Require Import QArith Qreals Qround.
From TorusQMC Require Export FloorCheck Threshold Witness.
Local Open Scope R_scope.

(** Nothing here needs trust. *)
Record evidence := {
  floor : floor_data;
  spread_bound : bigQ;  (* ξ̄ *)
  row_bound : bigQ;  (* ε *)
  grid_threshold : bigQ;  (* T *)
  use_pair_rule : rules;  (* false, true or Shared_out *)
  screen_weight : bigZ;  (* w *)
  screen_level : bigZ;  (* 144N⁴θ, rounded up *)
  best_ranks : list nat;
  rivals : list witness  (* one in each other class of the shortlist *)
}.

Inductive part := Ranges | Floor | Threshold | Screen | Enclosure | Exclusion | Cover.
Inductive verdict := Accepted | Refused (failed : part).

Section Checker.
Variables (c : claim) (ev : evidence).
Let N := Statement.size c.
Let n := whole (big N).
Let nu := floor_nu (floor ev).
Let eps := row_bound ev.

(** A claim for every γ is proved at 6, whatever its own γ. At a smaller one no energy is lower. *)
Definition proved_gamma : Q := if (every_gamma c && Qle_bool (gamma c) 6)%bool then 6%Q else gamma c.

Definition mu_top : bigZ := BigZ.of_Z (Zpos (Qden proved_gamma)).
Definition mu_bottom : bigZ := BigZ.of_Z (Qnum proved_gamma).
Definition mu : bigQ := (whole mu_top / whole mu_bottom)%bigQ.

(** θ, the energy at which wce² is c′. *)
Definition theta : bigQ := energy_at_big N (BigQ.of_Q (gamma c)) (BigQ.of_Q (upper c)).

(** m of Lemma 3. *)
Definition modulus : bigQ := (mu - 1 / 12 - eps)%bigQ.

Definition best : witness :=
  Witness (best_ranks ev) (BigZ.of_Z (denominator c))
          (map (fun p => BigZ.of_Z (fst p)) (numerators c)) (map (fun p => BigZ.of_Z (snd p)) (numerators c)).

Definition check_ranges : bool :=
  (0 <? N)%nat and (Z.of_nat N <=? 1024)%Z and (length (numerators c) =? N)%nat and BigZ.ltb 0 mu_bottom
  and under 0 (BigQ.of_Q (gamma c)) and at_most (1 / 24) nu and under nu mu and under 0 eps and under 0 modulus.

Definition check_threshold (B : bigQ) : bool :=
  at_most (theta - B) (spread_bound ev * (mu - nu))
  and ((N =? 1)%nat || at_most (1 / 12 + spread_bound ev) (12 * n * n * eps * eps))%bool
  and at_most ((mu + nu + eps) * (theta - B)) ((mu - nu) * (grid_threshold ev - B)).

Definition check_screen : bool :=
  BigZ.leb 0 (screen_weight ev) and at_most (whole (screen_weight ev)) (4 * n * n * n * modulus)
  and at_most (144 * n * n * n * n * theta) (whole (screen_level ev)).

(** The pair costs are rounded down to units of which the budget has this many, and cut off at twice that. *)
Definition budget_units : bigZ := 4294967296.

Definition pair_cost (table : Z -> Z -> bigZ) (unit : bigZ) (a b : nat) : Z :=
  BigZ.to_Z (BigZ.min (grid_slack N table a b / unit) (2 * budget_units)).

Definition check_search (table : Z -> Z -> bigZ) (B : bigQ) : bool :=
  let keeps := screen_keeps N (BigZ.to_Z (screen_weight ev)) (BigZ.to_Z (screen_level ev)) in
  let classes := map ranks (best :: rivals ev) in
  let budget := (18 * whole (floor_unit N (floor ev)) * (grid_threshold ev - B))%bigQ in
  let unit := BigZ.of_Z (Qfloor (BigQ.to_Q (budget / whole budget_units)) + 1) in
  BigZ.ltb 0 unit and at_most budget (whole (unit * budget_units)) and
  search_all N (use_pair_rule ev) (144 * n * n * n * n * grid_threshold ev)%bigQ (pair_cost table unit)
    (whole budget_units) (fun prefix => if keeps prefix then is_listed N classes prefix else true).

(** β. Half of m is kept back, to hold a good set close to the witness. *)
Definition cell_floor (m : measures) : bigQ := (its_energy m - 2 * its_steepness m / (n * modulus))%bigQ.

Definition check_witness (test : measures -> bool) (w : witness) : bool :=
  let m := measure N mu_top mu_bottom w in
  lies_in_cell N w and at_most (spread_x m) (spread_bound ev) and at_most (spread_y m) (spread_bound ev) and test m.

Definition is_excluded (m : measures) : bool := under theta (cell_floor m).

Definition meets_claim (m : measures) : bool :=
  let e := BigQ.of_Q (distance c) in
  at_most (its_energy m) theta
  and at_most (energy_at_big N (BigQ.of_Q (gamma c)) (BigQ.of_Q (lower c))) (cell_floor m)
  and at_most 0 e and at_most (4 * (theta - cell_floor m)) (modulus * e * e).

(** Lemma 10.4: the best set is a grid set, and exactly the only optimum at γ = 6. *)
Definition serves_every_gamma (m : measures) : bool :=
  at_most mu (1 / 6) and at_most (spread_x m + spread_y m) 0
  and at_most theta (cell_floor m) and at_most (BigQ.of_Q (distance c)) 0.

Definition check_best : bool :=
  check_witness (fun m => meets_claim m and if every_gamma c then serves_every_gamma m else true) best.

Definition check : verdict :=
  if negb check_ranges then Refused Ranges else
  let table := slack_table N (floor ev) in let B := floor_bound N (floor ev) table in
  if negb (check_floor N (floor ev) table) then Refused Floor else
  if negb (check_threshold B) then Refused Threshold else
  if negb check_screen then Refused Screen else
  if negb check_best then Refused Enclosure else
  if negb (forallb (check_witness is_excluded) (rivals ev)) then Refused Exclusion else
  if negb (check_search table B) then Refused Cover else Accepted.

(** * Soundness *)

Let table := slack_table N (floor ev).
Let B := floor_bound N (floor ev) table.
Let most := valq (spread_bound ev).
Let E := energy N (valq mu).
Let best_measures := measure N mu_top mu_bottom best.

Hypothesis ranges_ok : check_ranges = true.
Hypothesis floor_ok : check_floor N (floor ev) table = true.
Hypothesis threshold_ok : check_threshold B = true.
Hypothesis screen_ok : check_screen = true.
Hypothesis best_ok : check_best = true.
Hypothesis rivals_ok : forallb (check_witness is_excluded) (rivals ev) = true.
Hypothesis search_ok : check_search table B = true.

Lemma ranges : (0 < N)%nat /\ small N /\ length (numerators c) = N /\ 0 < val mu_bottom /\
  / 24 <= valq nu < valq mu /\ 0 < valq eps /\ 0 < valq modulus.
Proof using ranges_ok.
  pose proof ranges_ok as H. clear - H. unfold check_ranges in H. passed.
  rewrite Nat.ltb_lt, Z.leb_le, Nat.eqb_eq in *. repeat split; try assumption. lra.
Qed.

Lemma modulus_eq : valq modulus = valq mu - / 12 - valq eps.
Proof. unfold modulus. to_reals. lra. Qed.

Lemma constants : bounds_rows N (valq eps) most /\ valq theta - valq B <= most * (valq mu - valq nu) /\
  (valq mu + valq nu + valq eps) * (valq theta - valq B)
  <= (valq mu - valq nu) * (valq (grid_threshold ev) - valq B).
Proof using ranges_ok threshold_ok.
  pose proof threshold_ok as H. assert (0 < valq eps) by apply ranges. clear - H H0.
  unfold check_threshold in H. apply both in H as [? H]. apply both in H as [Rows ?].
  apply Bool.orb_prop in Rows. rewrite Nat.eqb_eq in Rows. unfold bounds_rows, most, n in *.
  destruct Rows; passed; repeat split; auto. right. lra.
Qed.

Section Competitor.
Variables x y : nat -> R.
Hypothesis good : E x y <= valq theta.

Lemma image_in_cell p : occupies N x y p ->
  exists x' y', congruent N x y x' y' /\ confined N most p x' y' /\ E x' y' = E x y.
Proof.
  intros (_ & _ & x' & y' & Hx & Hy & H). destruct ranges as (HN & _ & _ & _ & Nu & _), constants as (_ & Most & _).
  pose proof (congruent_energy N (valq mu) _ _ _ _ H) as Same. exists x', y'.
  pose proof (floor_sound N _ HN floor_ok x' y' : valq B <= energy N (valq nu) x' y').
  pose proof (energy_split N (valq mu) (valq nu) x' y').
  assert (spread N x' + spread N y' <= most).
  { apply Rmult_le_reg_r with (valq mu - valq nu); unfold E in good; lra. }
  pose proof (spread_nonneg N x' HN). pose proof (spread_nonneg N y' HN).
  unfold confined. repeat apply conj; try assumption; lra.
Qed.

Lemma under_threshold p : occupies N x y p ->
  energy N (valq nu) (grid N in_order) (grid N p) <= valq (grid_threshold ev).
Proof.
  intros H. destruct ranges as (HN & _ & _ & _ & [Large Nu] & Eps & _), constants as (Rows & _ & T).
  destruct (image_in_cell p H) as (x' & y' & _ & (Hx & Hy & Sx & _) & Same).
  pose proof (threshold N (valq nu) (valq B) HN Large (floor_sound N _ HN floor_ok) (valq mu) (valq eps) p x' y' Nu
                (Rlt_le _ _ Eps) (tame_by_spread N _ _ x' HN Rows Sx) (occupies_perm _ _ _ _ H) Hx Hy) as L.
  fold E in L. rewrite Same in L. pose proof (Rmult_le_compat_l (valq mu + valq nu + valq eps) _ _ ltac:(lra) good).
  apply Rmult_le_reg_l with (valq mu - valq nu); lra.
Qed.

Lemma passes_screen p : occupies N x y p ->
  screen_keeps N (BigZ.to_Z (screen_weight ev)) (BigZ.to_Z (screen_level ev)) (prefix_of p N) = true.
Proof.
  intros H. destruct ranges as (HN & Small & _ & _ & _ & _ & M), constants as (Rows & _).
  destruct (image_in_cell p H) as (x' & y' & _ & Confined & Same). apply occupies_perm in H.
  pose proof (screen N (valq mu) (valq eps) most p x' y' HN Rows) as S. rewrite <- modulus_eq in S.
  specialize (S M H Confined). fold E in S. rewrite Same in S.
  pose proof screen_ok as C. pose proof good as G. clear - C G S HN Small H. unfold check_screen, n in C. passed.
  apply screen_keeps_sound; try assumption. fold (val (screen_weight ev)) (val (screen_level ev)). intros High.
  eapply Rle_trans; [| exact S]. apply (Rmult_le_compat_l (INR N ^ 4)) in G; [| apply pow_le, pos_INR].
  apply Rmult_le_compat; lra.
Qed.

Lemma on_the_shortlist : exists w, In w (best :: rivals ev) /\ occupies N x y (lookup (ranks w)).
Proof.
  destruct ranges as (HN & Small & _). pose proof search_ok as H. unfold check_search in H.
  set (unit := BigZ.of_Z (Qfloor _ + 1)) in H. clearbody unit.
  apply both in H as [Step H]. apply both in H as [Budget H]. apply valq_at_most in Budget.
  apply val_ltb in Step. change (val 0) with 0 in Step. assert (Zstep : (0 < BigZ.to_Z unit)%Z) by now apply lt_IZR.
  apply (search_all_sound N x y) in H as (p & Hp & H); try assumption.
  - rewrite (passes_screen p Hp) in H. destruct (is_listed_sound N x y _ p Small Hp H) as (r & Listed & Hr).
    apply in_map_iff in Listed as (w & <- & Hw). eauto.
  - intros a b. unfold pair_cost. rewrite BigZ.spec_min, BigZ.spec_div. apply IZR_le, Z.min_glb; [| discriminate].
    apply Z.div_pos; [| exact Zstep]. apply le_IZR, (grid_slack_nonneg N _ HN floor_ok).
  - intros p Hp. pose proof (under_threshold p Hp) as T. rewrite grid_energy in T by (try apply Hp; exact HN).
    pose proof (lt_0_INR N HN) as Pos. pose proof (pow_lt _ 4 Pos). unfold n. to_reals.
    apply Rmult_le_reg_l with (/ (144 * INR N ^ 4)); [apply Rinv_0_lt_compat; lra |].
    eapply Rle_trans; [exact T | right; field; lra].
  - intros p Hp. pose proof (pair_rule N _ HN floor_ok p (occupies_perm _ _ _ _ Hp)) as Pairs.
    fold table B nu in Pairs. pose proof (floor_unit_positive N _ HN floor_ok) as Unit.
    pose proof (Rmult_le_compat_l _ _ _ (Rlt_le _ _ Unit) (under_threshold p Hp)). revert Budget. to_reals. intros Budget.
    apply Rmult_le_reg_l with (val unit); [exact Step |].
    eapply Rle_trans; [eapply Rle_trans; [| exact Pairs] | lra].
    termwise; intros. unfold payment. termwise; intros. unfold val, pair_cost.
    rewrite BigZ.spec_min, BigZ.spec_div, <- mult_IZR. apply IZR_le.
    eapply Z.le_trans; [| apply Z.mul_div_le, Zstep]. apply Z.mul_le_mono_pos_l, Z.le_min_l. exact Zstep.
Qed.

Lemma above_witness test w : check_witness test w = true -> occupies N x y (lookup (ranks w)) ->
  let m := measure N mu_top mu_bottom w in test m = true /\
  exists x' y', congruent N x y x' y' /\
    valq (cell_floor m)
    + valq modulus / 2 * (variation N (fun i => x' i - x_of w i) + variation N (fun i => y' i - y_of w i))
    <= E x y.
Proof.
  intros C H m. destruct ranges as (HN & _ & _ & Bottom & _ & _ & M), constants as (Rows & _).
  apply both in C as [Cell C]. apply both in C as [Sx C]. apply both in C as [Sy C]. split; [exact C |].
  destruct (measure_sound N mu_top mu_bottom w Bottom Cell) as (Hx & Hy & Ex & Ey & Energy & Steep).
  apply valq_at_most in Sx, Sy. rewrite Ex in Sx. rewrite Ey in Sy.
  replace (val mu_top / val mu_bottom) with (valq mu) in * by (unfold mu; now to_reals).
  destruct (image_in_cell _ H) as (x' & y' & Congruent & Confined & <-). exists x', y'. split; [exact Congruent |].
  eapply Rle_trans;
    [| apply (cell_bound N (valq mu) (valq eps) most (valq modulus / 2) (lookup (ranks w)) (x_of w) (y_of w));
       try assumption; [lra | unfold confined; auto]].
  unfold cell_floor, n. to_reals. unfold m. rewrite Energy, Steep, <- modulus_eq.
  pose proof (lt_0_INR N HN). right. field. lra.
Qed.

Theorem good_set_is_near_best :
  valq (cell_floor best_measures) <= E x y /\
  near_image (Q2R (distance c)) (points N x y) (points N (x_of best) (y_of best)).
Proof.
  destruct ranges as (HN & _ & _ & _ & _ & _ & M). pose proof good as G.
  destruct on_the_shortlist as (w & [<- | Rival] & H).
  - destruct (above_witness _ _ best_ok H) as (Claim & x' & y' & Congruent & Bound).
    fold best_measures in Claim, Bound.
    apply both in Claim as [Claim _]. clear - HN M G Claim Congruent Bound. unfold meets_claim in Claim. passed.
    set (u := fun i => x' i - x_of best i) in *. set (v := fun i => y' i - y_of best i) in *.
    pose proof (variation_nonneg N u) as Vu. pose proof (variation_nonneg N v) as Vv.
    assert (Small : variation N u + variation N v <= Q2R (distance c) ^ 2 / 2)
      by (apply Rmult_le_reg_l with (valq modulus); lra).
    assert (Close : forall d i, variation N d <= Q2R (distance c) ^ 2 / 2 -> (i < N)%nat ->
      Rabs (d i - d O) <= Q2R (distance c)).
    { intros d i Hd Hi. pose proof (variation_term N d i O Hi HN) as Term.
      rewrite <- (Rabs_pos_eq (Q2R (distance c))) by assumption. apply R_sqr.Rsqr_le_abs_0. unfold Rsqr. lra. }
    split; [pose proof (Rmult_le_pos (valq modulus) (variation N u + variation N v) ltac:(lra) ltac:(lra)); lra |].
    apply (congruent_near N x y x' y' _ _ (u O) (v O) _ Congruent); intros i Hi;
    [apply (Close u) | apply (Close v)]; (assumption || lra).
  - exfalso. pose proof (proj1 (forallb_forall _ _) rivals_ok w Rival) as C.
    destruct (above_witness _ _ C H) as (Excluded & x' & y' & _ & Bound). apply valq_under in Excluded.
    pose proof (Rmult_le_pos _ _ (Rlt_le _ _ M) (variation_nonneg N (fun i => x' i - x_of w i))).
    pose proof (Rmult_le_pos _ _ (Rlt_le _ _ M) (variation_nonneg N (fun i => y' i - y_of w i))). lra.
Qed.
End Competitor.

(** From here on the energies are turned back into the statement's terms. *)

Lemma gamma_facts :
  0 < Q2R (gamma c) /\ valq mu <= / Q2R (gamma c) /\ (every_gamma c = false -> valq mu = / Q2R (gamma c)).
Proof.
  assert (Mu : valq mu = / Q2R proved_gamma).
  { assert (H : 0 < val mu_bottom) by apply ranges. revert H. unfold mu, mu_top, mu_bottom, Q2R. to_reals. intros H.
    pose proof (IZR_lt 0 (Zpos (Qden proved_gamma)) eq_refl). field. lra. }
  assert (Positive : 0 < Q2R (gamma c)) by (pose proof ranges_ok as H; clear - H; unfold check_ranges in H; now passed).
  rewrite Mu. unfold proved_gamma. split; [exact Positive |]. destruct (every_gamma c); cbn [andb]; [| lra].
  split; [| discriminate]. destruct Qle_bool eqn:Six; [| lra]. now apply Rinv_le_contravar, Qle_Rle, Qle_bool_iff.
Qed.

Lemma energy_falls m x y : valq mu <= m -> E x y <= energy N m x y.
Proof.
  intros H. destruct ranges as (HN & _). rewrite (energy_split N m (valq mu)).
  pose proof (spread_nonneg N x HN). pose proof (spread_nonneg N y HN).
  pose proof (Rmult_le_pos (m - valq mu) (spread N x + spread N y) ltac:(lra) ltac:(lra)). unfold E. lra.
Qed.

Lemma best_points : points_over (denominator c) (numerators c) = points N (x_of best) (y_of best).
Proof.
  destruct ranges as (_ & _ & Length & _). rewrite <- Length.
  unfold points_over, points, x_of, y_of, axis, entry. cbn [best one xs ys].
  rewrite <- (tabulate_nth (numerators c) (0, 0)%Z) at 1. rewrite map_map. apply map_ext. intros i.
  rewrite (map_nth (fun p => BigZ.of_Z (fst p)) _ (0, 0)%Z i : nth i _ 0%bigZ = _).
  rewrite (map_nth (fun p => BigZ.of_Z (snd p)) _ (0, 0)%Z i : nth i _ 0%bigZ = _). now to_reals.
Qed.

Lemma best_facts :
  E (x_of best) (y_of best) <= valq theta /\
  energy_at N (Q2R (gamma c)) (Q2R (lower c)) <= valq (cell_floor best_measures) /\
  (every_gamma c = true ->
   valq mu <= / 6 /\ spread N (x_of best) + spread N (y_of best) <= 0 /\
   valq theta <= valq (cell_floor best_measures) /\ Q2R (distance c) = 0).
Proof.
  destruct ranges as (_ & _ & _ & Bottom & _). pose proof best_ok as C. clear - C Bottom.
  apply both in C as [Cell C].
  do 2 apply both in C as [_ C]. apply both in C as [Claim Every].
  destruct (measure_sound N mu_top mu_bottom best Bottom Cell) as (_ & _ & <- & <- & Energy & _). clear Cell.
  replace (val mu_top / val mu_bottom) with (valq mu) in * by (unfold mu; now to_reals).
  unfold E. rewrite <- Energy, <- !valq_of_Q, <- energy_at_big_spec. fold best_measures in Claim, Every |- *.
  unfold meets_claim in Claim. passed. do 2 (split; [assumption |]). intros Yes. rewrite Yes in Every.
  unfold serves_every_gamma in Every. passed. to_reals. lra.
Qed.

Lemma best_stays m : every_gamma c = true -> valq mu <= m -> energy N m (x_of best) (y_of best) <= valq theta.
Proof.
  intros Yes H. destruct best_facts as (Upper & _ & Every). destruct (Every Yes) as (_ & Grid & _).
  rewrite (energy_split N m (valq mu)). pose proof (Rmult_le_compat_l (m - valq mu) _ _ ltac:(lra) Grid).
  unfold E in Upper. lra.
Qed.

Lemma holds_for_every_gamma : every_gamma c = true ->
  only_optimum_for_every_gamma N (points N (x_of best) (y_of best)).
Proof.
  intros Yes g [Hg Six]. destruct ranges as (HN & _), best_facts as (_ & _ & Every).
  destruct (Every Yes) as (Mu & _ & Exact & Zero). assert (/ 6 <= / g) by (apply Rinv_le_contravar; lra).
  pose proof (best_stays (/ g) Yes ltac:(lra)) as Stays.
  split; intros set Length; destruct (as_points N set Length) as (x & y & ->);
  rewrite (energy_at_le N g), !energy_at_wce2 by assumption; pose proof (energy_falls (/ g) x y ltac:(lra)).
  - destruct (Rle_dec (E x y) (valq theta)) as [Good |]; [apply good_set_is_near_best in Good as [? _] |]; lra.
  - intros. rewrite <- Zero. apply good_set_is_near_best. lra.
Qed.

Lemma claim_holds : holds c.
Proof.
  destruct ranges as (HN & _), gamma_facts as (Hg & Mu & Same), best_facts as (Upper & Lower & _).
  assert (Theta : valq theta = energy_at N (Q2R (gamma c)) (Q2R (upper c)))
    by (unfold theta; now rewrite energy_at_big_spec, !valq_of_Q).
  unfold holds. rewrite best_points. fold N. split; [unfold points; now rewrite map_length, seq_length |].
  repeat apply conj; [| | | exact holds_for_every_gamma].
  1, 3: intros set Length; destruct (as_points N set Length) as (x & y & ->); pose proof (energy_falls _ x y Mu).
  all: rewrite (energy_at_le N (Q2R (gamma c))), energy_at_wce2, <- ?Theta by assumption.
  - destruct (good_set_is_near_best _ _ Upper) as [? _].
    destruct (Rle_dec (E x y) (valq theta)) as [Good |]; [apply good_set_is_near_best in Good as [? _] |]; lra.
  - intros. apply good_set_is_near_best. lra.
  - destruct (Bool.bool_dec (every_gamma c) true) as [Yes | No]; [now apply best_stays |].
    now rewrite <- Same by now apply Bool.not_true_is_false.
Qed.

End Checker.

Lemma not_refused test failed rest :
  (if negb test then Refused failed else rest) = Accepted -> test = true /\ rest = Accepted.
Proof. now destruct test. Qed.

Theorem check_sound c ev : check c ev = Accepted -> holds c.
Proof. intros H. do 7 apply not_refused in H as [? H]. now apply (claim_holds c ev). Qed.
