(** The pair rule with its budget shared out (Lemma 26). *)
From TorusQMC Require Export Variance.

Section Shares.
Variables (N : nat) (cost : nat -> nat -> R).
Hypothesis N_positive : (0 < N)%nat.
Hypothesis cost_nonneg : forall a b, 0 <= cost a b.

(** What the point at position i pays for its pairs with the points before it. *)
Definition payment (p : nat -> nat) (i : nat) : R := sum i (fun l => cost (gap N i l) (gap N (p i) (p l))).

Let pair (p : nat -> nat) (i l : nat) : R := if i =? l then 0 else cost (gap N i l) (gap N (p i) (p l)).

Lemma both_orders p j : sum2 j (pair p) = 2 * sum j (payment p).
Proof.
  unfold pair. rewrite sum2_triangle by (intros i l; now rewrite Nat.eqb_sym, (gap_sym N i), (gap_sym N (p i))).
  rewrite sum_zero, Rplus_0_l by (intros; now rewrite Nat.eqb_refl). termwise; intros i _. f_equal.
  apply sum_ext; intros l Hl. destruct (Nat.eqb_spec i l); [lia | reflexivity].
Qed.

Lemma row_from p c i : (c < N)%nat -> (i < N)%nat -> sum N (pair (from N c p) i) = sum N (pair p ((c + i) mod N)).
Proof.
  intros Hc Hi. assert (Below : forall a, (a mod N < N)%nat) by (intros; apply Nat.mod_upper_bound; lia).
  assert (Back : forall a, (a < N)%nat -> sub_mod N ((c + a) mod N) c = a)
    by (intros; rewrite wrap_around by assumption; unfold sub_mod; case_ltb; lia).
  symmetry. rewrite (sum_ext N _ (fun l => pair p ((c + i) mod N) (l mod N)))
    by (intros l ?; now rewrite (Nat.mod_small l)).
  rewrite <- (sum_period N (fun l => pair p _ (l mod N)) c) by (intros; now rewrite mod_period).
  apply sum_ext; intros l Hl. unfold pair, from. rewrite <- (gap_shift N c ((c + i) mod N)), !Back by auto.
  destruct (Nat.eqb_spec i l) as [-> | Other]; [now rewrite Nat.eqb_refl |].
  destruct (Nat.eqb_spec ((c + i) mod N) ((c + l) mod N)) as [Same |]; [| reflexivity].
  destruct Other. now rewrite <- (Back i), Same, Back.
Qed.

Theorem shared_budget p : exists c, (c < N)%nat /\ forall j, (j <= N)%nat ->
  sum j (payment (from N c p)) <= INR j / INR N * sum N (payment p).
Proof.
  destruct (cycle_lemma N (fun a => sum N (pair p (a mod N))) N_positive) as (c & Hc & Cycle).
  { intros. now rewrite mod_period. }
  exists c. split; [exact Hc |]. intros j Hj. specialize (Cycle j).
  rewrite (sum_ext N _ (fun a => sum N (pair p a))) in Cycle by (intros; now rewrite Nat.mod_small).
  change (sum N (fun a => sum N (pair p a))) with (sum2 N (pair p)) in Cycle.
  enough (Prefix : sum2 j (pair (from N c p)) <= sum j (fun a => sum N (pair p ((c + a) mod N))))
    by (rewrite both_orders in Prefix, Cycle; lra).
  apply sum_le; intros i Hi. rewrite <- row_from by lia. apply sum_prefix_le; [exact Hj |].
  intros l _. unfold pair. destruct (i =? l); [lra | apply cost_nonneg].
Qed.

End Shares.
