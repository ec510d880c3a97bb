(** Finite sums of reals, and permutations of 0 … n−1. *)
From Coq Require Export Rbase Rfunctions List Arith Lia Lra.
From Coq Require Import Permutation FinFun.
From TorusQMC Require Export Statement.
Export ListNotations.
Global Open Scope R_scope.

Fixpoint sum (n : nat) (f : nat -> R) : R :=
  match n with O => 0 | S m => sum m f + f m end.

Definition sum2 (n : nat) (F : nat -> nat -> R) : R := sum n (fun i => sum n (fun j => F i j)).

(** * Linearity and order *)

Lemma square_nonneg x : 0 <= x ^ 2.
Proof. nra. Qed.

Lemma sum_le n f g : (forall i, (i < n)%nat -> f i <= g i) -> sum n f <= sum n g.
Proof. induction n; intros H; simpl; [lra | apply Rplus_le_compat; auto]. Qed.

Lemma sum_ext n f g : (forall i, (i < n)%nat -> f i = g i) -> sum n f = sum n g.
Proof. induction n; intros H; simpl; [lra | f_equal; auto]. Qed.

Lemma sum_add n f g : sum n f + sum n g = sum n (fun i => f i + g i).
Proof. induction n; simpl; lra. Qed.

Lemma sum_sub n f g : sum n f - sum n g = sum n (fun i => f i - g i).
Proof. induction n; simpl; lra. Qed.

Lemma sum_scale n c f : c * sum n f = sum n (fun i => c * f i).
Proof. induction n; simpl; lra. Qed.

Lemma sum_const n c : sum n (fun _ => c) = INR n * c.
Proof. induction n; [simpl | rewrite S_INR; cbn [sum]]; lra. Qed.

Lemma sum2_le n F G : (forall i j, (i < n)%nat -> (j < n)%nat -> F i j <= G i j) -> sum2 n F <= sum2 n G.
Proof. intros H. apply sum_le; intros. apply sum_le; auto. Qed.

Lemma sum2_ext n F G : (forall i j, (i < n)%nat -> (j < n)%nat -> F i j = G i j) -> sum2 n F = sum2 n G.
Proof. intros H. apply sum_ext; intros. apply sum_ext; auto. Qed.

Lemma sum2_add n F G : sum2 n F + sum2 n G = sum2 n (fun i j => F i j + G i j).
Proof. unfold sum2. rewrite sum_add. apply sum_ext; intros. apply sum_add. Qed.

Lemma sum2_sub n F G : sum2 n F - sum2 n G = sum2 n (fun i j => F i j - G i j).
Proof. unfold sum2. rewrite sum_sub. apply sum_ext; intros. apply sum_sub. Qed.

Lemma sum2_scale n c F : c * sum2 n F = sum2 n (fun i j => c * F i j).
Proof. unfold sum2. rewrite sum_scale. apply sum_ext; intros. apply sum_scale. Qed.

Lemma sum2_const n c : sum2 n (fun _ _ => c) = INR n * INR n * c.
Proof. unfold sum2. rewrite !sum_const. ring. Qed.

(** Compare two linear combinations of sums term by term. *)
Ltac termwise :=
  repeat first [rewrite sum_scale | rewrite sum_add | rewrite sum_sub];
  lazymatch goal with |- _ = _ => apply sum_ext | _ => apply sum_le end; cbv beta.

Ltac pairwise :=
  repeat first [rewrite sum2_scale | rewrite sum2_add | rewrite sum2_sub];
  lazymatch goal with |- _ = _ => apply sum2_ext | _ => apply sum2_le end; cbv beta.

Lemma sum_zero n f : (forall i, (i < n)%nat -> f i = 0) -> sum n f = 0.
Proof. intros H. rewrite (sum_ext _ _ _ H), sum_const. ring. Qed.

Lemma sum_nonneg n f : (forall i, (i < n)%nat -> 0 <= f i) -> 0 <= sum n f.
Proof. intros H. apply sum_le in H. rewrite sum_const in H. lra. Qed.

Lemma sum_between n f c : (forall i, (i < n)%nat -> - c <= f i <= c) -> - (INR n * c) <= sum n f <= INR n * c.
Proof.
  intros H. rewrite Ropp_mult_distr_r, <- !sum_const. split; apply sum_le; apply H.
Qed.

Lemma sum_split a b f : sum (a + b) f = sum a f + sum b (fun i => f (a + i)%nat).
Proof. induction b; [rewrite Nat.add_0_r | rewrite Nat.add_succ_r]; simpl; lra. Qed.

Lemma sum_prefix_le m n f : (m <= n)%nat -> (forall i, (i < n)%nat -> 0 <= f i) -> sum m f <= sum n f.
Proof.
  intros Hm H. replace n with (m + (n - m))%nat by lia. rewrite sum_split.
  assert (0 <= sum (n - m) (fun i => f (m + i)%nat)) by (apply sum_nonneg; intros; apply H; lia). lra.
Qed.

Lemma sum_term_le n f i : (i < n)%nat -> (forall i, (i < n)%nat -> 0 <= f i) -> f i <= sum n f.
Proof.
  intros Hi H. pose proof (sum_prefix_le (S i) n f Hi H) as Hle. simpl in Hle.
  assert (0 <= sum i f) by (apply sum_nonneg; intros; apply H; lia). lra.
Qed.

Definition delta (a b : nat) : R := if a =? b then 1 else 0.

Lemma sum_delta n a f : (a < n)%nat -> sum n (fun i => delta i a * f i) = f a.
Proof.
  unfold delta. induction n; intros H; [lia |]. simpl. destruct (Nat.eqb_spec n a) as [-> | ?].
  - rewrite sum_zero; [lra |]. intros i Hi. destruct (Nat.eqb_spec i a); [lia | lra].
  - rewrite IHn by lia. lra.
Qed.

(** * The order of summation *)

Lemma sum_swap n m F : sum n (fun i => sum m (fun j => F i j)) = sum m (fun j => sum n (fun i => F i j)).
Proof. induction n; simpl; [now rewrite sum_zero | now rewrite IHn, sum_add]. Qed.

Lemma sum2_sum n m F :
  sum2 n (fun i j => sum m (fun r => F r i j)) = sum m (fun r => sum2 n (fun i j => F r i j)).
Proof. unfold sum2. rewrite (sum_swap m). apply sum_ext; intros. apply sum_swap. Qed.

Lemma sum2_product n f g : sum2 n (fun i j => f i * g j) = sum n f * sum n g.
Proof. rewrite Rmult_comm, sum_scale. apply sum_ext; intros. rewrite <- sum_scale. apply Rmult_comm. Qed.

Lemma sum2_both_ends n g M :
  sum2 n (fun i j => g i * M i j + g j * M j i) = 2 * sum n (fun i => g i * sum n (M i)).
Proof.
  rewrite <- sum2_add. unfold sum2. rewrite (sum_swap n n (fun i j => g j * M j i)).
  termwise; intros. rewrite <- sum_scale. change (fun j => M i j) with (M i). ring.
Qed.

Lemma sum2_step n F : (forall i j, F i j = F j i) -> sum2 (S n) F = sum2 n F + 2 * sum n (F n) + F n n.
Proof.
  intros H. unfold sum2. simpl. rewrite <- sum_add, (sum_ext n (fun i => F i n) (F n)) by auto.
  change (fun j => F n j) with (F n). ring.
Qed.

Lemma sum2_triangle n F : (forall i j, F i j = F j i) ->
  sum2 n F = sum n (fun i => F i i) + 2 * sum n (fun i => sum i (F i)).
Proof. intros H. induction n; [unfold sum2 | rewrite sum2_step by exact H]; simpl; lra. Qed.

Lemma sum_rotate n f : f n = f O -> sum n (fun i => f (S i)) = sum n f.
Proof.
  intros H. pose proof (sum_split 1 n f) as E. simpl in E. lra.
Qed.

Lemma total_seq n f : total (map f (seq 0 n)) = sum n f.
Proof.
  induction n; [reflexivity |]. rewrite seq_S, map_app. cbn [sum]. rewrite <- IHn.
  generalize (map f (seq 0 n)). intros l. induction l; simpl in *; lra.
Qed.

(** * Permutations *)

Definition perm (n : nat) (p : nat -> nat) : Prop :=
  (forall i, (i < n)%nat -> (p i < n)%nat) /\ (forall i j, (i < n)%nat -> (j < n)%nat -> p i = p j -> i = j).

Definition in_order (i : nat) : nat := i.

Lemma perm_in_order n : perm n in_order.
Proof. split; auto. Qed.

Lemma perm_compose n p q : perm n p -> perm n q -> perm n (fun i => p (q i)).
Proof. intros [? ?] [? ?]. split; auto. Qed.

Lemma perm_inverse n p : perm n p -> exists q, perm n q /\ forall i, (i < n)%nat -> p (q i) = i.
Proof.
  intros [Hp Hinj]. destruct (@bSurjective_bBijective n p Hp) as (q & Hq & E).
  { now apply bInjective_bSurjective. }
  exists q. repeat split; [exact Hq | | apply E; assumption].
  intros i j Hi Hj H. rewrite <- (proj2 (E i Hi)), H. now apply E.
Qed.

Lemma perm_Permutation n p : perm n p -> Permutation (seq 0 n) (map p (seq 0 n)).
Proof.
  intros H. destruct (perm_inverse n p H) as (q & [Hq _] & E).
  apply NoDup_Permutation_bis; [apply seq_NoDup | now rewrite map_length |].
  intros i Hi. apply in_seq in Hi. rewrite <- (E i) by lia. apply in_map, in_seq. specialize (Hq i). lia.
Qed.

Lemma sum_reindex n p f : perm n p -> sum n (fun i => f (p i)) = sum n f.
Proof.
  intros H. rewrite <- !total_seq, <- (map_map p f). apply perm_Permutation in H.
  induction H; simpl; lra.
Qed.

Lemma sum2_reindex n p F : perm n p -> sum2 n (fun i j => F (p i) (p j)) = sum2 n F.
Proof.
  intros H. unfold sum2. rewrite <- (sum_reindex n p (fun i => sum n (fun j => F i j)) H).
  apply sum_ext; intros. now apply (sum_reindex n p (F (p i))).
Qed.
