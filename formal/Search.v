(** The search over permutations, pruned by the variance rule and the pair rule. It reaches a member of
    the class of every good set. *)
From TorusQMC Require Export Shares Symmetry Numbers.

(** The variance rule and a shared budget both use up the shift in x, so a search has one of the two.
    A boolean stands for the first, with the pair rule or without. *)
Inductive rules := With_variance (use_pairs : bool) | Shared_out.
Coercion With_variance : bool >-> rules.

(** What bounds one position: W once it is filled, the value that fills it, and the cost of all pairs so far. *)
Record level := Level { scatter_limit : int; value_limit : int; cost_limit : int }.

(** A value that has no position yet, with its slope. *)
Inductive free := Exhausted | Free (value slope : int) (rest : free).

Section Search.
Local Open Scope uint63_scope.
Variables (n : int) (charge : list int -> int -> int) (accept : list int -> bool).

Fixpoint place (count b : int) (values : free) : free :=
  match values with
  | Exhausted => Exhausted
  | Free c v rest =>
      if c =? b then place count b rest else Free c (v + count * (bern_word n c b + 2)) (place count b rest)
  end.

(** [prefix] has the newest value first, and [count] is its length plus 1. C and W are as in docs/theory/lemmas.md. *)
Fixpoint search (levels : list level) (count : int) (prefix : list int) (C W cost : int) (values : free) : bool :=
  match levels with
  | [] => accept prefix
  | Level most largest budget :: deeper =>
      let base := C + count * (n * n + 2 - 3 * n) in
      (fix children (untried : free) : bool :=
         match untried with
         | Exhausted => true
         | Free b v rest =>
             let C' := base + 2 * v in
             if W + C' <=? most then
               let cost' := cost + charge prefix b in
               if (b <=? largest) and (cost' <=? budget)
               then search deeper (count + 1) (b :: prefix) C' (W + C') cost' (place count b values)
                    and children rest
               else children rest
             else children rest
         end) values
  end.
End Search.

(** The cost of the pairs that b makes with the prefix. Row d has the costs of the pairs d positions apart. *)
Fixpoint pair_charge (rows : list (int -> int)) (prefix : list int) (b : int) : int :=
  match rows, prefix with
  | row :: rows, a :: prefix => (row (dist_word b a) + pair_charge rows prefix b)%uint63
  | _, _ => 0%uint63
  end.

Definition cost_row (N : nat) (cost : nat -> nat -> Z) (d : nat) : int -> int :=
  memo_word N (fun e => Uint63.of_Z (cost (folded N d) (folded N (word_to_nat e)))).

(** [top] bounds the grid sum, and [budget] the cost of all pairs. *)
Definition level_at (N : nat) (rule : rules) (top budget : bigQ) (j : nat) : level :=
  let n := whole (big N) in let r := whole (big (2 + j)) in
  let largest := word match j with 0 => 0 | 1 => N / 2 | _ => N end%nat in
  match rule with
  | With_variance _ =>
      Level (limit (r * r / (n * n) * ((top + 2 * n * n - 3 * n * n * n * n) / 12))%bigQ) largest (limit budget)
  | Shared_out => Level Uint63.max_int largest (limit (whole (big (S j)) / n * budget)%bigQ)
  end.

Definition uses_pairs (rule : rules) : bool := match rule with With_variance used => used | Shared_out => true end.

Fixpoint all_free (n : nat) : free := match n with O => Exhausted | S m => Free (word m) 0 (all_free m) end.

Definition search_all (N : nat) (rule : rules) (top : bigQ) (cost : nat -> nat -> Z) (budget : bigQ)
    (accept : list int -> bool) : bool :=
  let rows := if uses_pairs rule then map (cost_row N cost) (seq 1 N) else [] in
  search (word N) (pair_charge rows) accept (tabulate N (level_at N rule top budget)) 1 [] 0 0 0 (all_free N).

(** * The search follows any permutation that keeps the rules *)

Fixpoint has (values : free) (b v : int) : Prop :=
  match values with Exhausted => False | Free c w rest => c = b /\ w = v \/ has rest b v end.

Lemma has_place n count b values c v : has values c v -> (c =? b)%uint63 = false ->
  has (place n count b values) c (v + count * (bern_word n c b + 2))%uint63.
Proof.
  intros H E. induction values as [| c' v' rest IH]; [exact H |]. cbn [place]. destruct H as [[-> ->] | H].
  - rewrite E. now left.
  - destruct (c' =? b)%uint63; [| right]; auto.
Qed.

Lemma search_child n charge accept most largest budget deeper count prefix C W cost values b v :
  search n charge accept (Level most largest budget :: deeper) count prefix C W cost values = true ->
  has values b v ->
  let C' := (C + count * (n * n + 2 - 3 * n) + 2 * v)%uint63 in let cost' := (cost + charge prefix b)%uint63 in
  (W + C' <=? most)%uint63 = true -> (b <=? largest)%uint63 = true -> (cost' <=? budget)%uint63 = true ->
  search n charge accept deeper (count + 1) (b :: prefix) C' (W + C') cost' (place n count b values) = true.
Proof.
  cbn [search]. generalize values at 2 3. intros untried H Has Scatter Value Cost.
  induction untried as [| c w rest IH]; [destruct Has |]. destruct Has as [[-> ->] | Has].
  - rewrite Scatter, Value, Cost in H. now apply both in H.
  - apply IH; [| exact Has]. destruct (W + _ <=? most)%uint63 in H; [| exact H].
    destruct ((c <=? largest)%uint63 and _) in H; [now apply both in H | exact H].
Qed.

Fixpoint prefix_of (p : nat -> nat) (j : nat) : list int :=
  match j with O => [] | S i => word (p i) :: prefix_of p i end.

Lemma small_le N a : small N -> (a <= N)%nat -> small a.
Proof. unfold small. lia. Qed.

Lemma small_rank N p i : small N -> perm N p -> (i < N)%nat -> small (p i).
Proof. intros H [Below _] Hi. apply (small_le N); [exact H | now apply Nat.lt_le_incl, Below]. Qed.

Section Path.
Variables (N : nat) (p : nat -> nat) (levels : nat -> level) (paid : nat -> R).
Variables (charge : list int -> int -> int) (accept : list int -> bool).
Hypothesis N_small : small N.
Hypothesis p_perm : perm N p.
Hypothesis scatter_kept : forall j w, (j < N)%nat -> stands_for w (scatter (steps N p) (S j)) ->
  (w <=? scatter_limit (levels j))%uint63 = true.
Hypothesis value_kept : forall j, (j < N)%nat -> (word (p j) <=? value_limit (levels j))%uint63 = true.
Hypothesis charged : forall j, (j < N)%nat -> stands_for (charge (prefix_of p j) (word (p j))) (paid j).
Hypothesis budget_kept : forall j w, (j < N)%nat -> stands_for w (sum (S j) paid) ->
  (w <=? cost_limit (levels j))%uint63 = true.

Lemma search_follows m : forall j count C W cost values, (j + m = N)%nat ->
  stands_for count (INR (S j)) -> stands_for C (fan (steps N p) j) -> stands_for W (scatter (steps N p) j) ->
  stands_for cost (sum j paid) ->
  (forall l, (j <= l < N)%nat -> exists v, has values (word (p l)) v /\ stands_for v (slope (steps N p) j l)) ->
  search (word N) charge accept (map levels (seq j m)) count (prefix_of p j) C W cost values = true ->
  accept (prefix_of p N) = true.
Proof.
  induction m; intros j count C W cost values Hj Hcount HC HW Hcost Hvalues H.
  { now replace N with j by lia. }
  assert (Lt : (j < N)%nat) by lia. destruct (Hvalues j ltac:(lia)) as (v & Has & Hv).
  pose proof (fun w => scatter_kept j w Lt) as Scatter. pose proof (value_kept j Lt) as Value.
  pose proof (charged j Lt) as Charge. pose proof (fun w => budget_kept j w Lt) as Budget.
  cbn [seq map] in H. destruct (levels j) as [most largest budget].
  set (C' := (C + count * (word N * word N + 2 - 3 * word N) + 2 * v)%uint63).
  assert (HC' : stands_for C' (fan (steps N p) (S j))).
  { unfold C'. words. unfold fan. cbn [sum]. replace (steps N p j j) with (INR N * INR N + 2 - 3 * INR N); [ring |].
    unfold steps, reduced, bern, delta. rewrite Nat.eqb_refl. ring. }
  assert (HW' : stands_for (W + C')%uint63 (scatter (steps N p) (S j))) by now apply stands_for_add.
  assert (Hcost' : stands_for (cost + charge (prefix_of p j) (word (p j)))%uint63 (sum (S j) paid))
    by now apply stands_for_add.
  pose proof (search_child _ _ _ _ _ _ _ _ _ _ _ _ _ _ _ H Has (Scatter _ HW') Value (Budget _ Hcost')) as Next.
  refine (IHm (S j) _ _ _ _ _ _ _ HC' HW' Hcost' _ Next); [lia | words; now rewrite (S_INR (S j)) |].
  intros l Hl. destruct (Hvalues l ltac:(lia)) as (w & Hasw & Hw).
  pose proof (small_rank N p l N_small p_perm ltac:(lia)) as Sl.
  pose proof (small_rank N p j N_small p_perm Lt) as Sj.
  assert (Other : p l <> p j) by (intros E; apply p_perm in E; lia).
  eexists. split; [apply has_place; [exact Hasw | now apply word_neq] |].
  pose proof (bern_word_spec N _ _ Sl Sj). words. unfold slope. cbn [sum]. do 2 f_equal.
  unfold steps, reduced, delta. apply Nat.eqb_neq in Other as ->. ring.
Qed.
End Path.

Lemma pair_charge_spec N p cost b : small N -> perm N p -> (b < N)%nat ->
  forall j d m, (j <= m)%nat -> (j <= N)%nat ->
  stands_for (pair_charge (map (cost_row N cost) (seq (S d) m)) (prefix_of p j) (word b))
             (sum j (fun i => IZR (cost (folded N (d + j - i)) (gap N b (p i))))).
Proof.
  intros HN Hp Hb. induction j; intros d [| m] Hm Hj; try lia; try exact (stands_for_of_Z 0).
  cbn [seq map prefix_of pair_charge sum]. rewrite Rplus_comm. apply stands_for_add.
  - pose proof (proj1 Hp j Hj). unfold cost_row.
    rewrite memo_word_eq, dist_word_spec, word_to_nat_word by (apply (small_le N _ HN); unfold dist; case_ltb; lia).
    replace (d + S j - j)%nat with (S d) by lia. apply stands_for_of_Z.
  - rewrite <- Nat.add_succ_comm. apply IHj; lia.
Qed.

(** * Every class has a member that keeps the rules *)

Lemma gap_rotate N c p i l : perm N p -> (c < N)%nat -> (i < N)%nat -> (l < N)%nat ->
  gap N (rotate N c p i) (rotate N c p l) = gap N (from N c p i) (from N c p l).
Proof.
  intros [Below _] Hc Hi Hl. unfold rotate, from. rewrite <- !wrap_around by assumption.
  apply gap_shift; apply Below; try apply Nat.mod_upper_bound; lia.
Qed.

Lemma gap_mirror N a b : (a < N)%nat -> (b < N)%nat -> gap N (N - 1 - a) (N - 1 - b) = gap N a b.
Proof. intros Ha Hb. unfold gap, dist. f_equal. case_ltb; lia. Qed.

Lemma normal_member N x y p c : occupies N x y p -> (c < N)%nat ->
  exists q, occupies N x y q /\ q O = O /\ (2 * q 1 <= N \/ N = 1)%nat /\
            forall i l, (i < N)%nat -> (l < N)%nat -> gap N (q i) (q l) = gap N (from N c p i) (from N c p l).
Proof.
  intros H Hc. pose proof (occupies_mirror _ _ _ _ H) as H'.
  pose proof (occupies_perm _ _ _ _ H) as Hp. pose proof (occupies_perm _ _ _ _ H') as Hp'.
  assert (Origin : forall q, rotate N c q 0 = O).
  { intros q. unfold rotate, sub_mod. rewrite Nat.add_0_r. case_ltb; lia. }
  destruct (le_dec (2 * rotate N c p 1) N) as [? | Large].
  - exists (rotate N c p). split; [now apply occupies_rotate |]. auto using gap_rotate.
  - exists (rotate N c (mirror N p)). split; [now apply occupies_rotate |]. split; [apply Origin |]. split.
    + left. revert Large. unfold rotate, mirror. set (next := (if c + 1 <? N then c + 1 else c + 1 - N)%nat).
      pose proof (proj1 Hp next ltac:(unfold next; case_ltb; lia)). pose proof (proj1 Hp c Hc).
      unfold sub_mod. case_ltb; lia.
    + intros i l Hi Hl. rewrite gap_rotate by assumption.
      apply gap_mirror; apply Hp, Nat.mod_upper_bound; lia.
Qed.

Section Rules.
Variables (N : nat) (x y : nat -> R) (rule : rules) (top budget : bigQ) (cost : nat -> nat -> Z).
Let pays := payment N (fun a b => IZR (cost a b)).
Let levels := level_at N rule top budget.
Hypothesis N_positive : (0 < N)%nat.
Hypothesis cost_nonneg : forall a b, 0 <= IZR (cost a b).
Hypothesis under_top : forall p, occupies N x y p -> grid_sum N p <= valq top.
Hypothesis under_budget : forall p, occupies N x y p -> sum N (pays p) <= valq budget.

Lemma pays_nonneg p i : 0 <= pays p i.
Proof. apply sum_nonneg; auto. Qed.

Lemma member_within_limits : exists q, occupies N x y q /\ q O = O /\ (2 * q 1 <= N \/ N = 1)%nat /\
  forall j w, (j < N)%nat ->
    (stands_for w (scatter (steps N q) (S j)) -> (w <=? scatter_limit (levels j))%uint63 = true) /\
    (forall r, stands_for w r -> 0 <= r <= sum (S j) (pays q) -> (w <=? cost_limit (levels j))%uint63 = true).
Proof.
  destruct (occupies_some N x y) as (p & Hp). pose proof (occupies_perm _ _ _ _ Hp) as Perm.
  pose proof (lt_0_INR N N_positive). unfold levels. destruct rule;
  [destruct (variance_rule N p N_positive Perm) as (c & Hc & Rule)
  | destruct (shared_budget N _ N_positive cost_nonneg p) as (c & Hc & Rule)];
  destruct (normal_member N x y p c Hp Hc) as (q & Hq & Origin & Half & Gaps);
  exists q; do 3 (split; [assumption |]); intros j w Hj; cbn [level_at scatter_limit cost_limit]; split.
  - intros Hw. apply (within_limit _ _ _ Hw). rewrite (scatter_ext _ (steps N (from N c p))).
    + destruct (Rule (S j)) as [? Le]. split; [assumption |]. eapply Rle_trans; [exact Le |]. to_reals.
      change (2 + j)%nat with (S (S j)). pose proof (scatter_whole N p N_positive Perm). specialize (under_top p Hp).
      replace (INR (S (S j)) * _ / _) with ((INR (S (S j)) / INR N) ^ 2) by (field; lra).
      replace (_ ^ 2 / _) with ((INR (S (S j)) / INR N) ^ 2) by (field; lra).
      apply Rmult_le_compat_l; [apply square_nonneg | lra].
    + intros i l Hi Hl. unfold steps. rewrite reduced_gap, Gaps, <- reduced_gap; try reflexivity; try lia;
      first [apply (occupies_perm _ _ _ _ Hq) | apply Perm, Nat.mod_upper_bound]; lia.
  - intros r Hw Hr. apply (within_limit _ _ _ Hw). pose proof (under_budget q Hq).
    pose proof (sum_prefix_le (S j) N (pays q) Hj (fun i _ => pays_nonneg q i)). lra.
  - intros _. apply within_no_limit.
  - intros r Hw Hr. apply (within_limit _ _ _ Hw). split; [apply Hr |]. eapply Rle_trans; [apply Hr |].
    rewrite (sum_ext _ _ (pays (from N c p))) by (intros; apply sum_ext; intros; now rewrite Gaps by lia).
    eapply Rle_trans; [exact (Rule (S j) Hj) |]. to_reals. apply Rmult_le_compat_l; [| now apply under_budget].
    apply Rlt_le, Rdiv_lt_0_compat; [apply lt_0_INR; lia | assumption].
Qed.

Theorem search_all_sound accept : small N -> search_all N rule top cost budget accept = true ->
  exists p, occupies N x y p /\ accept (prefix_of p N) = true.
Proof.
  intros Small H. destruct member_within_limits as (q & Hq & Origin & Half & Limits).
  pose proof (occupies_perm _ _ _ _ Hq) as Perm. exists q. split; [exact Hq |].
  set (paid i := if uses_pairs rule then pays q i else 0).
  revert H. apply (search_follows N q levels paid) with (j := O); try assumption; try exact (stands_for_of_Z 0).
  - intros j w Hj. now apply Limits.
  - intros j Hj. pose proof (proj1 Perm j Hj). pose proof (Nat.div_lt N 2 N_positive).
    unfold levels. destruct rule; (apply word_leb; [apply (small_le N _ Small) |]); destruct j as [| [| j]];
    try lia; apply Nat.div_le_lower_bound; lia.
  - intros j Hj. unfold paid. destruct uses_pairs; [| exact (stands_for_of_Z 0)].
    eapply stands_for_eq; [apply (pair_charge_spec N q cost (q j) Small Perm (proj1 Perm j Hj) j O); lia |].
    apply sum_ext; intros i Hi. do 2 f_equal. unfold gap, dist. f_equal. case_ltb; lia.
  - intros j w Hj Hw. apply (proj2 (Limits j w Hj) _ Hw).
    split; [apply sum_nonneg | apply sum_le]; intros i _; pose proof (pays_nonneg q i); unfold paid;
    destruct uses_pairs; lra.
  - reflexivity.
  - exact (stands_for_of_Z 1).
  - intros l Hl. exists 0%uint63. split; [| exact (stands_for_of_Z 0)].
    generalize (proj1 Perm l ltac:(lia)). generalize (q l). clear. intros b Hb.
    induction Hb; cbn [all_free has]; auto.
Qed.
End Rules.
