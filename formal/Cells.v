(** Cells, in which the energy is a polynomial (Lemmas 1 and 3.1). *)
From TorusQMC Require Export Energy Grid.

(** The coordinates rise with their ranks, and span at most 1. *)
Definition in_cell (N : nat) (rank : nat -> nat) (x : nat -> R) : Prop :=
  forall i j, (i < N)%nat -> (j < N)%nat -> (rank j <= rank i)%nat -> 0 <= x i - x j <= 1.

(** k(d), for a difference d of the sign s. *)
Definition arc (s d : R) : R := (d ^ 2 - s * d + 1 / 6) / 2.

Lemma k_in_cell N rank x i j : in_cell N rank x -> (i < N)%nat -> (j < N)%nat ->
  k_matrix x i j = arc (order (rank i) (rank j)) (x i - x j).
Proof.
  intros H Hi Hj. pose proof (H i j Hi Hj) as Up. pose proof (H j i Hj Hi) as Down. unfold k_matrix, arc.
  case_order (rank i) (rank j); try specialize (Up ltac:(lia)); try specialize (Down ltac:(lia));
  [rewrite (k_eq (-1)) | rewrite (k_eq 0) ..]; unfold parabola; lra.
Qed.

(** Outside the cell its polynomial lies above k. *)
Lemma k_le_arc N rank x i j : perm N rank -> (i < N)%nat -> (j < N)%nat ->
  k_matrix x i j <= arc (order (rank i) (rank j)) (x i - x j).
Proof.
  intros [_ H] Hi Hj. unfold k_matrix, arc. pose proof (k_le 0 (x i - x j)). pose proof (k_le (-1) (x i - x j)).
  unfold parabola in *. case_order (rank i) (rank j); lra.
Qed.

Definition grid (N : nat) (rank : nat -> nat) (i : nat) : R := INR (rank i) / INR N.

Lemma grid_in_cell N rank : perm N rank -> in_cell N rank (grid N rank).
Proof.
  intros [H _] i j Hi Hj Hij. apply le_INR in Hij. pose proof (lt_INR _ _ (H i Hi)). pose proof (pos_INR (rank j)).
  assert ((grid N rank i - grid N rank j) * INR N = INR (rank i) - INR (rank j)) by (unfold grid; field; lra). nra.
Qed.

Lemma k_on_grid N rank i j : perm N rank -> (i < N)%nat -> (j < N)%nat ->
  k_matrix (grid N rank) i j = bern N (rank i) (rank j) / (12 * INR N ^ 2).
Proof.
  intros H Hi Hj. rewrite (k_in_cell N rank) by auto using grid_in_cell.
  unfold arc, grid, bern. field. apply not_0_INR. lia.
Qed.

Theorem spread_in_cell N rank x : (0 < N)%nat -> perm N rank -> in_cell N rank x ->
  spread N x = variation N (fun i => x i - grid N rank i).
Proof.
  intros HN Hp Hx. apply lt_0_INR in HN. set (u i := x i - grid N rank i).
  assert (E : sum2 N (k_matrix x) = / (12 * INR N ^ 2) * sum2 N (fun i j => bern N (rank i) (rank j))
    + / (2 * INR N) * sum2 N (fun i j => saw N (rank i) (rank j) * (u i - u j)) + variation N u).
  { unfold variation. pairwise; intros. rewrite (k_in_cell N rank) by assumption.
    unfold u, arc, grid, bern, saw. field. lra. }
  rewrite bern_total, (antisymmetric_form N (fun i j => saw N (rank i) (rank j))), sum_zero in E;
    auto using saw_flip.
  - unfold spread. rewrite E. field. lra.
  - intros i Hi. rewrite (sum_reindex N rank (saw N (rank i))), saw_rows by (try apply Hp; assumption). ring.
Qed.

Lemma grid_energy N mu p : (0 < N)%nat -> perm N p ->
  energy N mu (grid N in_order) (grid N p) = / (144 * INR N ^ 4) * grid_sum N p.
Proof.
  intros HN Hp. assert (Z : forall q, perm N q -> spread N (grid N q) = 0).
  { intros q Hq. rewrite (spread_in_cell N q) by auto using grid_in_cell.
    apply sum_zero; intros. apply sum_zero; intros. lra. }
  unfold energy. rewrite !Z, Rplus_0_r, Rmult_0_r, Rplus_0_l by auto using perm_in_order.
  unfold grid_sum. pairwise; intros. rewrite !k_on_grid by auto using perm_in_order.
  unfold in_order. field. apply not_0_INR. lia.
Qed.

(** * Every set lies in a cell *)

Lemma count_lt {A} (f g : A -> bool) l a : (forall b, f b = true -> g b = true) ->
  In a l -> f a = false -> g a = true -> (length (filter f l) < length (filter g l))%nat.
Proof.
  intros H. assert (Le : forall l, (length (filter f l) <= length (filter g l))%nat).
  { intros m. induction m as [| b m]; simpl; [lia |]. specialize (H b).
    destruct (f b); [rewrite H by reflexivity | destruct (g b)]; simpl; lia. }
  intros Ha Hf Hg. apply in_split in Ha as (l1 & l2 & ->). rewrite !filter_app, !app_length. simpl.
  rewrite Hf, Hg. simpl. pose proof (Le l1). pose proof (Le l2). lia.
Qed.

(** A label's rank is the number of labels that precede it. Ties go by the label. *)
Theorem cell_exists N x : exists rank, perm N rank /\ in_cell N rank (fun i => frac_part (x i)).
Proof.
  set (z i := frac_part (x i)).
  set (precedes i j := if Rlt_dec (z j) (z i) then true else if Rlt_dec (z i) (z j) then false else j <? i).
  assert (Spec : forall i j, precedes i j = true <-> z j < z i \/ z j = z i /\ INR j < INR i).
  { intros i j. unfold precedes. repeat destruct Rlt_dec; [tauto | split; [discriminate | lra] |].
    rewrite Nat.ltb_lt. split; [intros H; apply lt_INR in H; lra | intros H; apply INR_lt; lra]. }
  assert (Self : forall i, precedes i i = false) by (intros; apply Bool.not_true_is_false; rewrite Spec; lra).
  set (rank i := length (filter (precedes i) (seq 0 N))).
  assert (Rises : forall i j, (j < N)%nat -> z j < z i \/ z j = z i /\ INR j < INR i -> (rank j < rank i)%nat).
  { intros i j Hj H. apply count_lt with (a := j); [intros b; rewrite !Spec; lra | apply in_seq; lia | | ].
    - apply Self.
    - now apply Spec. }
  exists rank. split; [split |].
  - intros i Hi. apply Nat.lt_le_trans with (length (filter (fun _ => true) (seq 0 N))).
    + apply count_lt with (a := i); auto. apply in_seq. lia.
    + rewrite <- (seq_length N 0) at 2. generalize (seq 0 N). intros l. induction l; simpl; lia.
  - intros i j Hi Hj E. apply INR_eq.
    assert (~ (z j < z i \/ z j = z i /\ INR j < INR i)) by (intros C; apply Rises in C; lia).
    assert (~ (z i < z j \/ z i = z j /\ INR i < INR j)) by (intros C; apply Rises in C; lia). lra.
  - intros i j Hi Hj H. assert (~ z i < z j) by (intros C; specialize (Rises j i Hi (or_introl C)); lia).
    pose proof (frac_spec (x i)). pose proof (frac_spec (x j)). unfold z in *. lra.
Qed.

Lemma spread_nonneg N x : (0 < N)%nat -> 0 <= spread N x.
Proof.
  intros HN. destruct (cell_exists N x) as (rank & Hp & Hx).
  replace (spread N x) with (spread N (fun i => frac_part (x i))).
  - rewrite (spread_in_cell N rank) by assumption. apply variation_nonneg.
  - unfold spread. f_equal. pairwise; intros i j _ _. unfold k_matrix, frac_part.
    rewrite <- (k_periodic _ (Int_part (x i) - Int_part (x j))), minus_IZR. f_equal. ring.
Qed.

(** * How much one axis can bend the energy along the other *)

Definition tame (N : nat) (eps : R) (y : nat -> R) : Prop :=
  forall e, laplacian N (k_matrix y) e <= eps * variation N e.

(** ε reaches the ε(ξ̄) of Lemma 3. A single point needs no such bound, and has none that is small enough. *)
Definition bounds_rows (N : nat) (eps most : R) : Prop :=
  0 < eps /\ (N = 1%nat \/ / 12 + most <= 12 * INR N ^ 2 * eps ^ 2).

Theorem tame_by_spread N eps most y : (0 < N)%nat -> bounds_rows N eps most -> spread N y <= most -> tame N eps y.
Proof.
  intros HN [Heps [-> | H]] Hy e; [unfold laplacian, variation, sum2; simpl; lra |].
  pose proof (gram_psd _ _ (k_gram N y)) as Hpsd.
  apply laplacian_le; auto using k_matrix_sym. intros a Ha. apply lt_0_INR in HN.
  (* Cauchy–Schwarz, from the form at the vector 1 − t·δₐ. *)
  set (t := 12 * INR N * eps). specialize (Hpsd (fun i => 1 - t * delta i a)).
  replace (sum2 N _) with (sum2 N (k_matrix y)
      - t * sum2 N (fun i j => delta i a * k_matrix y i j + delta j a * k_matrix y j i)
      + t * t / 12 * sum2 N (fun i j => delta i a * 1 * (delta j a * 1))) in Hpsd.
  - rewrite (sum2_both_ends N (fun i => delta i a)), sum2_product in Hpsd.
    rewrite (sum_delta N a (fun _ => 1)), (sum_delta N a (fun i => sum N (k_matrix y i))) in Hpsd by exact Ha.
    unfold spread in Hy. apply Rmult_le_reg_l with t; unfold t in *; [nra | lra].
  - pairwise; intros i j _ _. rewrite (k_matrix_sym y j i). unfold delta.
    destruct (Nat.eqb_spec i a), (Nat.eqb_spec j a); subst; rewrite ?k_matrix_diagonal; lra.
Qed.

Theorem tame_grid N rank : (0 < N)%nat -> perm N rank -> tame N 0 (grid N rank).
Proof.
  intros HN Hp e. pose proof (reduced_laplacian N rank e HN Hp). pose proof (variation_nonneg N e).
  apply lt_0_INR in HN.
  assert (12 * INR N ^ 2 * laplacian N (k_matrix (grid N rank)) e
          = laplacian N (fun i j => reduced N (rank i) (rank j)) e - 2 * variation N e).
  { unfold laplacian, variation. pairwise; intros i j Hi Hj. unfold reduced.
    rewrite k_on_grid, (delta_perm N) by assumption. unfold delta. destruct (Nat.eqb_spec i j); subst; field; lra. }
  apply Rmult_le_reg_l with (12 * INR N ^ 2); [nra | lra].
Qed.
