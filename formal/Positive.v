(** Positive semidefinite matrices, and the Laplacian forms that they bound. *)
From TorusQMC Require Export Sums.

Definition psd (n : nat) (M : nat -> nat -> R) : Prop :=
  forall c, 0 <= sum2 n (fun i j => c i * c j * M i j).

(** All that we need of a Gram matrix is Schur's product theorem, so that serves as its definition. *)
Definition gram (n : nat) (K : nat -> nat -> R) : Prop :=
  forall M, psd n M -> psd n (fun i j => K i j * M i j).

Lemma gram_ext n K L : gram n K -> (forall i j, (i < n)%nat -> (j < n)%nat -> K i j = L i j) -> gram n L.
Proof.
  intros H E M HM c. eapply Rle_trans; [apply (H M HM c) |]. pairwise; intros. rewrite E by assumption. lra.
Qed.

Lemma gram_square n f : gram n (fun i j => f i * f j).
Proof. intros M HM c. eapply Rle_trans; [apply (HM (fun i => c i * f i)) |]. pairwise; intros. lra. Qed.

Lemma gram_add n K L : gram n K -> gram n L -> gram n (fun i j => K i j + L i j).
Proof.
  intros HK HL M HM c. eapply Rle_trans; [apply (Rplus_le_le_0_compat _ _ (HK M HM c) (HL M HM c)) |].
  pairwise; intros. lra.
Qed.

Lemma gram_scale n w K : 0 <= w -> gram n K -> gram n (fun i j => w * K i j).
Proof.
  intros Hw HK M HM c. eapply Rle_trans; [apply (Rmult_le_pos _ _ Hw (HK M HM c)) |]. pairwise; intros. lra.
Qed.

Lemma gram_sum n m K : (forall r, gram n (K r)) -> gram n (fun i j => sum m (fun r => K r i j)).
Proof.
  intros H. induction m; simpl; [| apply gram_add; [exact IHm | apply H]].
  apply (gram_ext _ _ _ (gram_square n (fun _ => 0))). intros. ring.
Qed.

Lemma gram_psd n K : gram n K -> psd n K.
Proof.
  intros H c. eapply Rle_trans; [apply (H (fun _ _ => 1)) with (c := c) | pairwise; intros; lra].
  intros d. rewrite (sum2_ext _ _ (fun i j => d i * d j)), sum2_product by (intros; ring). nra.
Qed.

Lemma gram_product n K L : gram n K -> gram n L -> 0 <= sum2 n (fun i j => K i j * L i j).
Proof.
  intros HK HL. eapply Rle_trans; [apply (HK L (gram_psd n L HL) (fun _ => 1)) |]. pairwise; intros. lra.
Qed.

(** * Laplacian forms *)

(** n·|e|² if e has mean zero. *)
Definition variation (n : nat) (e : nat -> R) : R := sum2 n (fun i j => (e i - e j) ^ 2 / 2).

Definition laplacian (n : nat) (M : nat -> nat -> R) (e : nat -> R) : R :=
  sum2 n (fun i j => M i j * (e i - e j) ^ 2 / 2).

Lemma variation_nonneg n e : 0 <= variation n e.
Proof. apply sum_nonneg; intros i _. apply sum_nonneg; intros j _. pose proof (square_nonneg (e i - e j)). lra. Qed.

Lemma variation_term n e i j : (i < n)%nat -> (j < n)%nat -> (e i - e j) ^ 2 / 2 <= variation n e.
Proof.
  assert (H : forall a b, 0 <= (e a - e b) ^ 2 / 2) by (intros a b; pose proof (square_nonneg (e a - e b)); lra).
  intros Hi Hj. eapply Rle_trans; [| apply (sum_term_le n _ i Hi); intros; now apply sum_nonneg].
  now apply (sum_term_le n (fun j => (e i - e j) ^ 2 / 2)).
Qed.

Lemma variation_eq n e : variation n e = INR n * sum n (fun i => e i ^ 2) - sum n e ^ 2.
Proof.
  transitivity (/ 2 * sum2 n (fun i j => e i ^ 2 * 1) + / 2 * sum2 n (fun i j => 1 * e j ^ 2)
                - sum2 n (fun i j => e i * e j)).
  - unfold variation. pairwise; intros. field.
  - rewrite !sum2_product, sum_const. change (fun i => e i) with e. field.
Qed.

Lemma centering n e : (0 < n)%nat ->
  exists c, (forall i j, e i - e j = c i - c j) /\ variation n e = INR n * sum n (fun i => c i ^ 2).
Proof.
  intros Hn. apply lt_0_INR in Hn. set (c i := e i - sum n e / INR n). exists c.
  split; [intros; unfold c; ring |].
  assert (H : sum n c = 0) by (unfold c; rewrite <- sum_sub, sum_const; change (fun i => e i) with e; field; lra).
  transitivity (variation n c); [unfold variation, c; pairwise; intros; field; lra |].
  rewrite variation_eq, H. ring.
Qed.

(** Equation (∗) of docs/theory/lemmas.md. *)
Lemma laplacian_le n M eps e : (0 < n)%nat -> psd n M -> (forall i j, M i j = M j i) ->
  (forall i, (i < n)%nat -> sum n (M i) <= INR n * eps) -> laplacian n M e <= eps * variation n e.
Proof.
  intros Hn Hpsd Hsym Hrows. destruct (centering n e Hn) as (c & Hc & ->).
  assert (E : laplacian n M e = / 2 * sum2 n (fun i j => c i ^ 2 * M i j + c j ^ 2 * M j i)
                                - sum2 n (fun i j => c i * c j * M i j)).
  { unfold laplacian. pairwise; intros i j _ _. rewrite Hc, (Hsym j i). field. }
  rewrite (sum2_both_ends n (fun i => c i ^ 2)) in E.
  assert (sum n (fun i => c i ^ 2 * sum n (M i)) <= eps * (INR n * sum n (fun i => c i ^ 2))).
  { termwise; intros i Hi. specialize (Hrows i Hi). pose proof (square_nonneg (c i)). nra. }
  specialize (Hpsd c). lra.
Qed.

Lemma antisymmetric_form n A e : (forall i j, A j i = - A i j) ->
  sum2 n (fun i j => A i j * (e i - e j)) = 2 * sum n (fun i => e i * sum n (A i)).
Proof. intros H. rewrite <- sum2_both_ends. pairwise; intros i j _ _. rewrite (H i j). ring. Qed.

(** Completing the square. *)
Lemma antisymmetric_form_ge n A e t : (0 < n)%nat -> 0 < t -> (forall i j, A j i = - A i j) ->
  - / (INR n * t) * sum n (fun i => sum n (A i) ^ 2) - t * variation n e
  <= sum2 n (fun i j => A i j * (e i - e j)).
Proof.
  intros Hn Ht H. destruct (centering n e Hn) as (c & Hc & ->). apply lt_0_INR in Hn.
  rewrite (sum2_ext _ _ (fun i j => A i j * (c i - c j))) by (intros; now rewrite Hc).
  rewrite antisymmetric_form by exact H. termwise; intros i _. generalize (sum n (A i)); intros r.
  assert (P : 0 <= / (INR n * t) * (r + INR n * t * c i) ^ 2).
  { apply Rmult_le_pos; [left; apply Rinv_0_lt_compat; nra | apply square_nonneg]. }
  apply Rminus_le, Ropp_le_cancel. rewrite Ropp_0. eapply Rle_trans; [exact P | right; field; lra].
Qed.
