(** Integer-valued functions of two ranks a, b < N (Lemma 2). *)
From TorusQMC Require Export Positive.

(** The sign of a − b. *)
Definition order (a b : nat) : R := match a ?= b with Lt => -1 | Eq => 0 | Gt => 1 end.

Lemma order_cases a b : (a < b)%nat /\ order a b = -1 \/ a = b /\ order a b = 0 \/ (b < a)%nat /\ order a b = 1.
Proof. unfold order. destruct (Nat.compare_spec a b); auto. Qed.

Ltac case_order a b := destruct (order_cases a b) as [[? ->] | [[? ->] | [? ->]]].

Lemma order_flip a b : order b a = - order a b.
Proof. case_order a b; case_order b a; try lia; lra. Qed.

Definition dist (a b : nat) : nat := if a <? b then b - a else a - b.

(** a − b modulo N. *)
Definition sub_mod (N a b : nat) : nat := if a <? b then a + N - b else a - b.

(** The shorter way round, for ranks that are d apart. *)
Definition folded (N d : nat) : nat := Nat.min d (N - d).
Definition gap (N a b : nat) : nat := folded N (dist a b).

Ltac case_ltb := repeat match goal with |- context [?a <? ?b] =>
  lazymatch constr:((a, b)) with context [_ <? _] => fail | _ => destruct (Nat.ltb_spec a b) end end.

Lemma gap_sym N a b : gap N a b = gap N b a.
Proof. unfold gap, dist. f_equal. case_ltb; lia. Qed.

Lemma gap_sub_mod N a b : (a < N)%nat -> (b < N)%nat -> gap N a b = Nat.min (sub_mod N a b) (sub_mod N b a).
Proof. intros Ha Hb. unfold gap, folded, dist, sub_mod. case_ltb; lia. Qed.

Lemma gap_shift N c a b : (c < N)%nat -> (a < N)%nat -> (b < N)%nat ->
  gap N (sub_mod N a c) (sub_mod N b c) = gap N a b.
Proof.
  intros Hc Ha Hb. rewrite !gap_sub_mod by (unfold sub_mod; case_ltb; lia).
  enough (E : forall a b, (a < N)%nat -> (b < N)%nat -> sub_mod N (sub_mod N a c) (sub_mod N b c) = sub_mod N a b)
    by now rewrite !E.
  clear - Hc. intros a b Ha Hb. unfold sub_mod. case_ltb; lia.
Qed.

Lemma mod_period N a : (0 < N)%nat -> (a + N) mod N = a mod N.
Proof. intros H. now rewrite <- (Nat.mod_add a 1 N), Nat.mul_1_l by lia. Qed.

Lemma wrap_around N c a : (c < N)%nat -> (a < N)%nat -> ((c + a) mod N = if c + a <? N then c + a else c + a - N)%nat.
Proof. intros Hc Ha. case_ltb; [now rewrite Nat.mod_small | symmetry; apply (Nat.mod_unique _ _ 1); lia]. Qed.

Lemma dist_eq a b : INR (dist a b) = order a b * (INR a - INR b).
Proof. unfold dist. case_ltb; rewrite minus_INR by lia; case_order a b; subst; try lia; lra. Qed.

(** 2N·k′((a − b)/N), but 0 at a = b. *)
Definition saw (N a b : nat) : R := 2 * (INR a - INR b) - INR N * order a b.

(** 12N²·k((a − b)/N), which is q + 1 in docs/theory/lemmas.md. *)
Definition bern (N a b : nat) : R :=
  6 * (INR a - INR b) ^ 2 - 6 * INR N * order a b * (INR a - INR b) + INR N ^ 2.

(** q′ in docs/theory/lemmas.md. *)
Definition reduced (N a b : nat) : R := bern N a b + 2 - 3 * INR N * delta a b.

Lemma saw_flip N a b : saw N b a = - saw N a b.
Proof. unfold saw. rewrite (order_flip a b). ring. Qed.

Lemma bern_sym N a b : bern N a b = bern N b a.
Proof. unfold bern. rewrite (order_flip a b). ring. Qed.

Lemma delta_sym a b : delta a b = delta b a.
Proof. unfold delta. now rewrite Nat.eqb_sym. Qed.

Lemma delta_perm N p i j : perm N p -> (i < N)%nat -> (j < N)%nat -> delta (p i) (p j) = delta i j.
Proof.
  intros [_ H] Hi Hj. specialize (H i j Hi Hj). unfold delta.
  destruct (Nat.eqb_spec i j), (Nat.eqb_spec (p i) (p j)); subst; tauto.
Qed.

Lemma reduced_sym N a b : reduced N a b = reduced N b a.
Proof. unfold reduced. now rewrite bern_sym, delta_sym. Qed.

Lemma reduced_sub_mod N a b : (b < N)%nat -> reduced N a b = reduced N (sub_mod N a b) 0.
Proof.
  intros Hb. unfold reduced, bern, delta, sub_mod. case_ltb; rewrite minus_INR, ?plus_INR by lia.
  - destruct (Nat.eqb_spec a b), (Nat.eqb_spec (a + N - b) 0); try lia.
    case_order a b; case_order (a + N - b)%nat O; try lia. simpl. ring.
  - destruct (Nat.eqb_spec a b), (Nat.eqb_spec (a - b) 0); try lia;
    case_order a b; case_order (a - b)%nat O; try lia; simpl; ring.
Qed.

Lemma reduced_gap N a b : (a < N)%nat -> (b < N)%nat -> reduced N a b = reduced N (gap N a b) 0.
Proof.
  intros Ha Hb. rewrite gap_sub_mod by assumption.
  apply Nat.min_case; [| rewrite reduced_sym]; now apply reduced_sub_mod.
Qed.

(** * Sums in closed form *)

Lemma sum_quadratic n p q s : sum n (fun r => p + q * INR r + s * INR r ^ 2)
  = p * INR n + q * INR n * (INR n - 1) / 2 + s * INR n * (INR n - 1) * (2 * INR n - 1) / 6.
Proof. induction n; [simpl | cbn [sum]; rewrite S_INR]; lra. Qed.

Lemma sum_signed n a p q : (a < n)%nat -> sum n (fun r => (p + q * INR r) * order r a)
  = p * (INR n - 2 * INR a - 1) + q * (INR n * (INR n - 1) / 2 - INR a ^ 2).
Proof.
  induction 1; cbn [sum]; rewrite S_INR.
  - rewrite (sum_ext a _ (fun r => - p + - q * INR r + 0 * INR r ^ 2)), sum_quadratic.
    + case_order a a; try lia. lra.
    + intros r Hr. case_order r a; try lia. lra.
  - rewrite IHle. case_order m a; try lia. lra.
Qed.

Lemma saw_rows N a : (a < N)%nat -> sum N (saw N a) = 0.
Proof.
  intros H. transitivity (sum N (fun r => 2 * INR a + -2 * INR r + 0 * INR r ^ 2)
                          + sum N (fun r => (INR N + 0 * INR r) * order r a)).
  - termwise; intros r _. unfold saw. rewrite (order_flip a r). ring.
  - rewrite sum_quadratic, sum_signed by exact H. lra.
Qed.

Lemma bern_rows N a : (a < N)%nat -> sum N (bern N a) = INR N.
Proof.
  intros H. transitivity (sum N (fun r => 6 * INR a ^ 2 + INR N ^ 2 + -12 * INR a * INR r + 6 * INR r ^ 2)
                          + sum N (fun r => (6 * INR N * INR a + -6 * INR N * INR r) * order r a)).
  - termwise; intros r _. unfold bern. rewrite (order_flip a r). ring.
  - rewrite sum_quadratic, sum_signed by exact H. lra.
Qed.

Lemma reduced_rows N a : (a < N)%nat -> sum N (reduced N a) = 0.
Proof.
  intros H. transitivity (sum N (bern N a) + sum N (fun _ => 2) - sum N (fun r => delta r a * (3 * INR N))).
  - termwise; intros r _. unfold reduced. rewrite (delta_sym a r). ring.
  - rewrite bern_rows, sum_const, (sum_delta N a (fun _ => 3 * INR N)) by exact H. ring.
Qed.

(** * [reduced] is the Gram matrix of the rows of [saw] *)

Lemma reduced_saw_ordered N a b : (a <= b < N)%nat ->
  sum N (fun r => saw N r a * saw N r b) = INR N * reduced N a b / 3.
Proof.
  intros H. transitivity
    (sum N (fun r => 4 * INR a * INR b + INR N ^ 2 + -4 * (INR a + INR b) * INR r + 4 * INR r ^ 2)
     + sum N (fun r => (2 * INR N * INR b - INR N ^ 2 + -2 * INR N * INR r) * order r a)
     + sum N (fun r => (2 * INR N * INR a + INR N ^ 2 + -2 * INR N * INR r) * order r b)
     - sum N (fun r => delta r a * (INR N ^ 2 * delta a b))).
  - termwise; intros r _. unfold saw, delta.
    destruct (Nat.eqb_spec r a), (Nat.eqb_spec a b); case_order r a; try lia; case_order r b; try lia; ring.
  - rewrite sum_quadratic, !sum_signed, (sum_delta N a (fun _ => INR N ^ 2 * delta a b)) by lia.
    unfold reduced, bern. case_order a b; subst; try lia; lra.
Qed.

Theorem reduced_saw N a b : (a < N)%nat -> (b < N)%nat ->
  reduced N a b = 3 / INR N * sum N (fun r => saw N r a * saw N r b).
Proof.
  intros Ha Hb. assert (0 < INR N) by (apply lt_0_INR; lia). destruct (le_ge_dec a b).
  - rewrite reduced_saw_ordered by lia. field. lra.
  - rewrite (sum_ext _ _ (fun r => saw N r b * saw N r a)) by (intros; ring).
    rewrite reduced_saw_ordered, reduced_sym by lia. field. lra.
Qed.

Lemma three_over_nonneg N : (0 < N)%nat -> 0 <= 3 / INR N.
Proof. intros H. apply lt_0_INR, Rinv_0_lt_compat in H. lra. Qed.

Lemma reduced_laplacian N p e : (0 < N)%nat -> perm N p -> laplacian N (fun i j => reduced N (p i) (p j)) e <= 0.
Proof.
  intros HN Hp. rewrite <- (Rmult_0_l (variation N e)) at 1. apply laplacian_le; [exact HN | | |].
  - apply gram_psd. eapply gram_ext; [| intros i j Hi Hj; symmetry; apply reduced_saw; now apply Hp].
    apply gram_scale; [now apply three_over_nonneg |].
    apply (gram_sum N N (fun r i j => saw N r (p i) * saw N r (p j))). intros. apply gram_square.
  - intros. apply reduced_sym.
  - intros i Hi. rewrite (sum_reindex N p (reduced N (p i))), reduced_rows by (try apply Hp; assumption). lra.
Qed.

(** * The grid sum *)

(** S + N² in docs/theory/lemmas.md, which is 144N⁴ times the grid energy. *)
Definition grid_sum (N : nat) (p : nat -> nat) : R := sum2 N (fun i j => bern N i j * bern N (p i) (p j)).

Lemma bern_total N p : perm N p -> sum2 N (fun i j => bern N (p i) (p j)) = INR N * INR N.
Proof.
  intros H. rewrite (sum2_reindex N p (bern N) H), <- sum_const. apply sum_ext; intros. now apply bern_rows.
Qed.
