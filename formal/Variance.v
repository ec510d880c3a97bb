(** The variance rule (Lemma 6). *)
From TorusQMC Require Export Grid.

(** The search's v, C and W, for steps whose inner products are Q. *)
Definition slope (Q : nat -> nat -> R) (j l : nat) : R := sum j (fun i => INR (S i) * Q l i).
Definition fan (Q : nat -> nat -> R) (j : nat) : R := sum j (fun b => INR (S b) * Q b b + 2 * slope Q b b).
Definition scatter (Q : nat -> nat -> R) (j : nat) : R := sum j (fun b => fan Q (S b)).

Lemma scatter_ext Q Q' j : (forall i l, (i < j)%nat -> (l < j)%nat -> Q i l = Q' i l) -> scatter Q j = scatter Q' j.
Proof.
  intros H. apply sum_ext; intros. apply sum_ext; intros. rewrite H by lia. do 2 f_equal.
  apply sum_ext; intros. now rewrite H by lia.
Qed.

Lemma fan_closed Q j : (forall i l, Q i l = Q l i) -> fan Q j = sum2 j (fun i l => INR (S (min i l)) * Q i l).
Proof.
  intros H. induction j; [reflexivity |]. rewrite sum2_step by (intros i l; now rewrite Nat.min_comm, H).
  rewrite <- IHj, Nat.min_id, (sum_ext j _ (fun i => INR (S i) * Q j i)) by (intros; now rewrite Nat.min_r by lia).
  unfold fan, slope. cbn [sum]. ring.
Qed.

Lemma scatter_closed Q j : (forall i l, Q i l = Q l i) ->
  scatter Q j = sum2 (S j) (fun i l => INR (S (min i l)) * (INR j - INR (max i l)) * Q i l).
Proof.
  intros H. induction j; [unfold scatter, sum2; simpl; ring |].
  rewrite sum2_step by (intros i l; now rewrite Nat.min_comm, Nat.max_comm, H).
  rewrite Nat.max_id, sum_zero by (intros; rewrite Nat.max_l by lia; ring).
  change (scatter Q (S j)) with (scatter Q j + fan Q (S j)). rewrite IHj, fan_closed by exact H.
  rewrite (Rminus_diag_eq (INR (S j))), !Rmult_0_r, Rmult_0_l, !Rplus_0_r by reflexivity.
  pairwise; intros. rewrite (S_INR j). ring.
Qed.

(** For a walk D on the line, W is the sum of the squared distances between its stops. *)
Lemma scatter_walk D j : scatter (fun i l => (D (S i) - D i) * (D (S l) - D l)) j = variation (S j) D.
Proof.
  set (Q i l := (D (S i) - D i) * (D (S l) - D l)).
  assert (Slope : forall b l, slope Q b l = (D (S l) - D l) * (INR b * D b - sum b D)).
  { intros b l. unfold slope. induction b; cbn [sum]; [simpl | rewrite IHb, S_INR; unfold Q]; ring. }
  assert (Fan : forall b, fan Q b = INR b * D b ^ 2 - 2 * D b * sum b D + sum b (fun a => D a ^ 2)).
  { unfold fan. induction b; cbn [sum]; [simpl | rewrite IHb, Slope, S_INR; unfold Q]; ring. }
  rewrite variation_eq. unfold scatter. induction j; [simpl; ring |].
  cbn [sum] in *. rewrite IHj, Fan, !S_INR. cbn [sum]. ring.
Qed.

(** * Periodic sequences *)

Lemma sum_period n f c : (forall a, f (a + n)%nat = f a) -> sum n (fun a => f (c + a)%nat) = sum n f.
Proof.
  intros H. induction c; [reflexivity |]. rewrite <- IHc, <- (sum_rotate n (fun a => f (c + a)%nat)).
  - apply sum_ext; intros. f_equal. lia.
  - now rewrite H, Nat.add_0_r.
Qed.

Lemma argmax n (F : nat -> R) : (0 < n)%nat -> exists c, (c < n)%nat /\ forall a, (a < n)%nat -> F a <= F c.
Proof.
  induction 1 as [| n _ (c & Hc & H)].
  - exists O. split; [lia |]. intros a Ha. replace a with O by lia. lra.
  - destruct (Rle_dec (F n) (F c)); [exists c | exists n]; (split; [lia |]); intros a Ha;
    (destruct (Nat.eq_dec a n) as [-> | ?]; [| specialize (H a ltac:(lia))]); lra.
Qed.

Lemma cycle_lemma n f : (0 < n)%nat -> (forall a, f (a + n)%nat = f a) ->
  exists c, (c < n)%nat /\ forall r, sum r (fun a => f (c + a)%nat) <= INR r * (sum n f / INR n).
Proof.
  intros Hn H. pose proof (lt_0_INR n Hn). set (F a := sum a f - INR a * (sum n f / INR n)).
  destruct (argmax n F Hn) as (c & Hc & Largest). exists c. split; [exact Hc |].
  assert (All : forall a, F a <= F c).
  { induction a as [a IH] using lt_wf_ind. destruct (lt_dec a n); [auto |].
    eapply Rle_trans; [| apply (IH (a - n)%nat); lia]. replace a with (a - n + n)%nat at 1 by lia.
    unfold F. rewrite sum_split, sum_period, plus_INR by exact H. right. field. lra. }
  intros r. specialize (All (c + r)%nat). unfold F in All. rewrite sum_split, plus_INR in All. lra.
Qed.

(** * The walk of a permutation *)

Definition steps (N : nat) (p : nat -> nat) (i l : nat) : R := reduced N (p i) (p l).

(** p, read cyclically from position c. *)
Definition from (N c : nat) (p : nat -> nat) (i : nat) : nat := p ((c + i) mod N).

Section Walk.
Variables (N : nat) (p : nat -> nat).
Hypothesis N_positive : (0 < N)%nat.
Hypothesis p_perm : perm N p.

Lemma scatter_whole : 12 * scatter (steps N p) (pred N) = grid_sum N p + 2 * INR N ^ 2 - 3 * INR N ^ 4.
Proof.
  rewrite scatter_closed, Nat.succ_pred_pos by (try intros; try apply reduced_sym; assumption).
  assert (Pred : INR (pred N) = INR N - 1)
    by (rewrite <- (Nat.succ_pred_pos N) at 2; [rewrite S_INR; ring | assumption]).
  set (g i := 6 * (INR i + 1) * (INR N - 1 - INR i) - INR N ^ 2 / 2).
  transitivity (grid_sum N p + 2 * sum2 N (fun i l => bern N (in_order i) (in_order l))
                - 3 * INR N ^ 3 * sum2 N (fun i l => delta l i * 1)
                + sum2 N (fun i l => g i * steps N p i l + g l * steps N p l i)).
  - unfold grid_sum. pairwise; intros i l Hi Hl. unfold steps. rewrite (reduced_sym N (p l)), S_INR, Pred.
    unfold reduced. rewrite (delta_perm N), (delta_sym l i) by assumption.
    generalize (bern N (p i) (p l)); intros b.
    unfold g, bern, in_order, delta. destruct (Nat.eqb_spec i l); case_order i l; try lia;
    [rewrite Nat.min_l, Nat.max_r by lia; subst .. | rewrite Nat.min_r, Nat.max_l by lia]; lra.
  - rewrite bern_total, sum2_both_ends, sum_zero by
      (try apply perm_in_order; intros i Hi; unfold steps;
       rewrite (sum_reindex N p (reduced N (p i))), reduced_rows by (try apply p_perm; assumption); ring).
    unfold sum2. rewrite (sum_ext N _ (fun _ => 1)), sum_const; [ring |].
    intros i Hi. now apply (sum_delta N i (fun _ => 1)).
Qed.

(** Coordinate r of the walk, before and after its mean is taken off. *)
Let stop (r a : nat) : R := sum a (fun i => saw N r (p (i mod N))).
Let walk (r a : nat) : R := stop r a - sum N (stop r) / INR N.
Let far (a : nat) : R := sum N (fun r => walk r a ^ 2).

Lemma walk_closes r a : (r < N)%nat -> walk r (a + N) = walk r a.
Proof.
  intros Hr. unfold walk. f_equal. unfold stop. rewrite sum_split, (sum_period N (fun i => saw N r (p (i mod N)))).
  - rewrite (sum_ext N _ (fun i => saw N r (p i))) by (intros; now rewrite Nat.mod_small).
    rewrite (sum_reindex N p (saw N r)), saw_rows by assumption. ring.
  - intros b. now rewrite mod_period.
Qed.

Lemma scatter_from c j :
  scatter (steps N (from N c p)) j = 3 / INR N * sum N (fun r => variation (S j) (fun a => walk r (c + a))).
Proof.
  set (Q r i l := saw N r (from N c p i) * saw N r (from N c p l)).
  transitivity (3 / INR N * sum N (fun r => scatter (Q r) j)).
  - rewrite (sum_ext N _ _ (fun r _ => scatter_closed (Q r) j (fun _ _ => Rmult_comm _ _))).
    rewrite <- sum2_sum, scatter_closed by (intros; apply reduced_sym). pairwise; intros i l _ _.
    unfold steps. rewrite reduced_saw by (apply p_perm, Nat.mod_upper_bound; lia).
    termwise; intros. unfold Q. ring.
  - f_equal. apply sum_ext; intros r _. rewrite <- scatter_walk. apply scatter_ext; intros.
    rewrite !Nat.add_succ_r. unfold Q, walk, stop, from. cbn [sum]. ring.
Qed.

Theorem variance_rule : exists c, (c < N)%nat /\ forall j,
  0 <= scatter (steps N (from N c p)) j <= INR (S j) ^ 2 / INR N ^ 2 * scatter (steps N p) (pred N).
Proof.
  pose proof (lt_0_INR N N_positive). pose proof (three_over_nonneg N N_positive).
  assert (Whole : scatter (steps N p) (pred N) = 3 / INR N * (INR N * sum N far)).
  { rewrite (scatter_ext _ (steps N (from N 0 p)))
      by (intros; unfold steps, from; now rewrite !Nat.mod_small by lia).
    rewrite scatter_from, Nat.succ_pred_pos by assumption. f_equal. unfold far. rewrite sum_swap, sum_scale.
    apply sum_ext; intros r _. rewrite variation_eq. cbn [Nat.add]. unfold walk at 2.
    rewrite <- sum_sub, sum_const. change (fun i => stop r i) with (stop r). field. lra. }
  destruct (cycle_lemma N far N_positive) as (c & Hc & Cycle).
  { intros a. apply sum_ext; intros. now rewrite walk_closes. }
  exists c. split; [exact Hc |]. intros j. rewrite scatter_from, Whole. split.
  - apply Rmult_le_pos; [assumption |]. apply sum_nonneg; intros. apply variation_nonneg.
  - apply Rle_trans with (3 / INR N * (INR (S j) * (INR (S j) * (sum N far / INR N)))); [| right; field; lra].
    apply Rmult_le_compat_l; [assumption |].
    eapply Rle_trans; [| apply Rmult_le_compat_l; [apply pos_INR | apply Cycle]].
    unfold far. rewrite sum_swap, sum_scale. apply sum_le; intros r _. rewrite variation_eq.
    pose proof (square_nonneg (sum (S j) (fun a => walk r (c + a)))). lra.
Qed.

End Walk.
