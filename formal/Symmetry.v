(** The symmetries of the torus keep the energy, and map cells onto cells. *)
From Coq Require Import Permutation.
From TorusQMC Require Export Cells.

(** * Congruent sets *)

(** Modulo 1, x is x′ reflected or not, and shifted. *)
Definition follows (N : nat) (x x' : nat -> R) : Prop :=
  exists s a, (s = 1 \/ s = -1) /\ forall i, (i < N)%nat -> exists m, x i = s * x' i + a + IZR m.

Lemma follows_trans N x x' x'' : follows N x x' -> follows N x' x'' -> follows N x x''.
Proof.
  intros (s & a & Hs & H) (t & b & Ht & H'). exists (s * t), (s * b + a). split; [destruct Hs, Ht; subst; lra |].
  intros i Hi. destruct (H i Hi) as (m & ->), (H' i Hi) as (n & ->).
  destruct Hs as [-> | ->]; [exists (m + n)%Z; rewrite plus_IZR | exists (m - n)%Z; rewrite minus_IZR]; ring.
Qed.

Lemma follows_k N x x' i j : follows N x x' -> (i < N)%nat -> (j < N)%nat -> k_matrix x i j = k_matrix x' i j.
Proof.
  intros (s & a & Hs & H) Hi Hj. unfold k_matrix. destruct (H i Hi) as (m & ->), (H j Hj) as (n & ->).
  rewrite <- (k_periodic _ (n - m)), minus_IZR. destruct Hs as [-> | ->]; [| rewrite <- k_even]; f_equal; ring.
Qed.

Definition congruent (N : nat) (x y x' y' : nat -> R) : Prop :=
  exists q, perm N q /\ (follows N (fun i => x (q i)) x' /\ follows N (fun i => y (q i)) y' \/
                         follows N (fun i => y (q i)) x' /\ follows N (fun i => x (q i)) y').

Lemma congruent_energy N mu x y x' y' : congruent N x y x' y' -> energy N mu x' y' = energy N mu x y.
Proof.
  intros (q & Hq & H).
  assert (Same : forall a b, follows N (fun i => a (q i)) x' -> follows N (fun i => b (q i)) y' ->
                             energy N mu x' y' = energy N mu a b).
  { intros a b Ha Hb. rewrite !energy_products. do 2 f_equal. unfold products.
    symmetry. rewrite <- (sum2_reindex N q _ Hq). pairwise; intros.
    now rewrite <- (follows_k N _ _ _ _ Ha), <- (follows_k N _ _ _ _ Hb). }
  destruct H as [[? ?] | [? ?]]; [| rewrite (energy_swap N mu x y)]; auto.
Qed.

Lemma Forall2_maps {A B C} (P : B -> C -> Prop) (f : A -> B) (g : A -> C) l :
  (forall a, In a l -> P (f a) (g a)) -> Forall2 P (map f l) (map g l).
Proof. induction l; simpl; constructor; auto. Qed.

Lemma follows_near N x x' best shift e : follows N x x' ->
  (forall i, (i < N)%nat -> Rabs (x' i - best i - shift) <= e) ->
  exists s a, (s = 1 \/ s = -1) /\ forall i, (i < N)%nat -> exists m, Rabs (x i - (s * best i + a) - IZR m) <= e.
Proof.
  intros (s & a & Hs & H) Close. exists s, (a + s * shift). split; [exact Hs |]. intros i Hi.
  destruct (H i Hi) as (m & ->). exists m. eapply Rle_trans; [right | apply (Close i Hi)].
  destruct Hs as [-> | ->]; [| rewrite <- Rabs_Ropp]; f_equal; ring.
Qed.

Theorem congruent_near N x y x' y' wx wy u v e : congruent N x y x' y' ->
  (forall i, (i < N)%nat -> Rabs (x' i - wx i - u) <= e) ->
  (forall i, (i < N)%nat -> Rabs (y' i - wy i - v) <= e) ->
  near_image e (points N x y) (points N wx wy).
Proof.
  intros (q & Hq & H) Cx Cy.
  assert (Reorder : Permutation (points N x y) (points N (fun i => x (q i)) (fun i => y (q i)))).
  { unfold points. rewrite <- (map_map q (fun i => (x i, y i))). now apply Permutation_map, perm_Permutation. }
  destruct H as [[Hx Hy] | [Hx Hy]];
  destruct (follows_near _ _ _ _ _ _ Hx Cx) as (s & a & Hs & Nx),
           (follows_near _ _ _ _ _ _ Hy Cy) as (t & b & Ht & Ny);
  [exists (fun p => (s * fst p + a, t * snd p + b)) | exists (fun p => (t * snd p + b, s * fst p + a))];
  eexists; (split; [| split; [exact Reorder |]]).
  1: exists s, t, a, b; auto.
  2: exists t, s, b, a; auto.
  all: unfold points; rewrite map_map; apply Forall2_maps; intros i Hi; apply in_seq in Hi.
  all: destruct (Nx i) as (m & ?), (Ny i) as (n & ?); try lia; unfold near; simpl; eauto.
Qed.

(** * The cells that hold an image of one set *)

Section Placed.
Variables (N : nat) (x y : nat -> R).

Definition placed (rank other : nat -> nat) : Prop :=
  perm N rank /\ perm N other /\
  exists x' y', in_cell N rank x' /\ in_cell N other y' /\ congruent N x y x' y'.

Definition occupies (p : nat -> nat) : Prop := placed in_order p.

Lemma placed_swap rank other : placed rank other -> placed other rank.
Proof.
  intros (? & ? & x' & y' & ? & ? & q & ? & ?). do 2 (split; [assumption |]).
  exists y', x'. do 2 (split; [assumption |]). exists q. tauto.
Qed.

Lemma placed_move rank rank' other : placed rank other -> perm N rank' ->
  (forall z, in_cell N rank z -> exists z', in_cell N rank' z' /\ follows N z z') -> placed rank' other.
Proof.
  intros (_ & ? & x' & y' & Hx & ? & q & ? & Hq) ? Move. destruct (Move x' Hx) as (z & ? & ?).
  do 2 (split; [assumption |]). exists z, y'. do 2 (split; [assumption |]). exists q. split; [assumption |].
  destruct Hq as [[? ?] | [? ?]]; eauto using follows_trans.
Qed.

Definition mirror (rank : nat -> nat) (i : nat) : nat := N - 1 - rank i.

Lemma placed_mirror rank other : placed rank other -> placed (mirror rank) other.
Proof.
  intros H. pose proof (proj1 H) as [Below Distinct]. apply (placed_move _ _ _ H); unfold mirror.
  - split; [lia |]. intros i j Hi Hj E. pose proof (Below i Hi). pose proof (Below j Hj). apply Distinct; lia.
  - intros z Hz. exists (fun i => - z i). split.
    + intros i j Hi Hj ?. pose proof (Below i Hi). specialize (Hz j i Hj Hi ltac:(lia)). lra.
    + exists (-1), 0. split; [lra |]. exists 0%Z. ring.
Qed.

Lemma placed_shift c rank other : (c < N)%nat -> placed rank other -> placed (fun i => sub_mod N (rank i) c) other.
Proof.
  intros Hc H. pose proof (proj1 H) as [Below Distinct]. apply (placed_move _ _ _ H); unfold sub_mod.
  - split; [intros i Hi | intros i j Hi Hj; pose proof (Below j Hj)]; pose proof (Below i Hi); case_ltb;
    try lia; intros; apply Distinct; lia.
  - intros z Hz. exists (fun i => if rank i <? c then z i + 1 else z i). split.
    + intros i j Hi Hj. pose proof (Below i Hi). pose proof (Below j Hj).
      case_ltb; intros; try lia;
      first [specialize (Hz i j Hi Hj ltac:(lia)) | specialize (Hz j i Hj Hi ltac:(lia))]; lra.
    + exists 1, 0. split; [lra |]. intros i _. case_ltb; [exists (-1)%Z | exists 0%Z]; ring.
Qed.

Lemma placed_relabel rank other p : placed rank other -> (forall i, (i < N)%nat -> p (rank i) = other i) ->
  occupies p.
Proof.
  intros (Hr & Ho & x' & y' & Hx & Hy & q & Hq & H) E. destruct (perm_inverse N rank Hr) as (back & Hb & Back).
  pose proof (proj1 Hb) as Below.
  assert (Ep : forall i, (i < N)%nat -> p i = other (back i)) by (intros; rewrite <- E, Back; auto).
  split; [apply perm_in_order |]. split.
  { destruct (perm_compose N _ _ Ho Hb). split; [intros i Hi | intros i j Hi Hj]; rewrite !Ep; auto. }
  exists (fun i => x' (back i)), (fun i => y' (back i)). split; [| split].
  - intros i j Hi Hj ?. apply Hx; auto. now rewrite !Back.
  - intros i j Hi Hj ?. apply Hy; auto. now rewrite <- !Ep.
  - exists (fun i => q (back i)). split; [now apply perm_compose |].
    assert (F : forall a b, follows N (fun i => a (q i)) b ->
      follows N (fun i => a (q (back i))) (fun i => b (back i))).
    { intros a b (s & c & ? & ?). exists s, c. auto. }
    destruct H as [[? ?] | [? ?]]; auto.
Qed.

Lemma occupies_perm p : occupies p -> perm N p.
Proof. intros H. apply H. Qed.

Lemma occupies_ext p p' : occupies p -> (forall i, (i < N)%nat -> p' i = p i) -> occupies p'.
Proof. apply placed_relabel. Qed.

(** * The images of a permutation *)

Definition inverse (p : nat -> nat) (b : nat) : nat :=
  match find (fun i => p i =? b) (seq 0 N) with Some i => i | None => O end.

Definition reverse (p : nat -> nat) (i : nat) : nat := p (N - 1 - i)%nat.

(** Move the origin to the point at position c. *)
Definition rotate (c : nat) (p : nat -> nat) (i : nat) : nat :=
  sub_mod N (p (if c + i <? N then c + i else c + i - N)%nat) (p c).

Lemma occupies_inverse p : occupies p -> occupies (inverse p).
Proof.
  intros H. apply (placed_relabel _ _ _ (placed_swap _ _ H)). intros i Hi. unfold inverse, in_order.
  destruct find as [j |] eqn:E.
  - apply find_some in E as [Hj E]. apply in_seq in Hj. apply Nat.eqb_eq in E. apply (occupies_perm p H); lia.
  - apply find_none with (x := i) in E; [now rewrite Nat.eqb_refl in E | apply in_seq; lia].
Qed.

Lemma occupies_mirror p : occupies p -> occupies (mirror p).
Proof. intros H. now apply placed_swap, placed_mirror, placed_swap. Qed.

Lemma occupies_reverse p : occupies p -> occupies (reverse p).
Proof.
  intros H. apply (placed_relabel _ _ _ (placed_mirror _ _ H)). intros. unfold reverse, mirror, in_order.
  f_equal. lia.
Qed.

Lemma occupies_rotate c p : (c < N)%nat -> occupies p -> occupies (rotate c p).
Proof.
  intros Hc H. pose proof (proj1 (occupies_perm p H) c Hc) as Hpc.
  apply (placed_shift c _ _ Hc), placed_swap, (placed_shift (p c) _ _ Hpc), placed_swap in H.
  apply (placed_relabel _ _ _ H). intros i Hi. unfold rotate. do 2 f_equal. unfold sub_mod, in_order. case_ltb; lia.
Qed.

Theorem occupies_some : exists p, occupies p.
Proof.
  destruct (cell_exists N x) as (rank & Hr & Hx), (cell_exists N y) as (other & Ho & Hy).
  destruct (perm_inverse N rank Hr) as (back & Hb & Back). exists (fun a => other (back a)).
  apply (placed_relabel rank other).
  - do 2 (split; [assumption |]). do 2 eexists. split; [exact Hx |]. split; [exact Hy |].
    exists in_order. split; [apply perm_in_order |]. left.
    split; exists 1, 0; (split; [lra |]); intros i _; [exists (Int_part (x i)) | exists (Int_part (y i))];
    unfold frac_part, in_order; ring.
  - intros i Hi. f_equal. pose proof (proj1 Hr i Hi). apply Hr; auto. now apply Hb.
Qed.

End Placed.
