(** A good set lies in a cell of low grid energy (Lemma 5). *)
From TorusQMC Require Export Cells.

Section Threshold.
Variables (N : nat) (nu B : R).
Hypothesis N_positive : (0 < N)%nat.
Hypothesis nu_large : / 24 <= nu.
Hypothesis floor : forall x y, B <= energy N nu x y.

(** Go on along the line from the grid through x. The floor holds there too, and the cell's quadratic lies
    above the energy. *)
Lemma move_one_axis rank x y eps p : perm N rank -> in_cell N rank x -> 0 <= eps -> tame N eps y -> 0 < p ->
  p * (energy N nu (grid N rank) y - B) <= (p + nu + eps) * (energy N nu x y - B + p * spread N x).
Proof.
  intros Hp Hx Heps Hy Hpos. rewrite (spread_in_cell N rank) by assumption.
  set (u i := x i - grid N rank i). set (t := p / (nu + eps)).
  assert (Ht : 0 < t) by (apply Rdiv_lt_0_compat; lra).
  assert (Beyond : products N nu (fun i => x i + t * u i) y
    <= (1 + t) * products N nu x y - t * products N nu (grid N rank) y
       + t * (1 + t) * (nu * variation N u + laplacian N (k_matrix y) u)).
  { unfold products, variation, laplacian. pairwise; intros i j Hi Hj.
    rewrite (k_in_cell N rank x), (k_in_cell N rank (grid N rank)) by auto using grid_in_cell.
    eapply Rle_trans.
    - apply Rmult_le_compat_r; [pose proof (k_ge (y i - y j)); unfold k_matrix; lra |].
      apply Rplus_le_compat_l, (k_le_arc N rank); assumption.
    - unfold arc, u. lra. }
  pose proof (floor (fun i => x i + t * u i) y) as Above. rewrite !energy_products in *.
  pose proof (Rmult_le_compat_l (t * (1 + t)) _ _ ltac:(nra) (Hy u)).
  replace p with (t * (nu + eps)) by (unfold t; field; lra).
  replace (t * (nu + eps) + nu + eps) with ((nu + eps) * (1 + t)) by ring.
  rewrite (Rmult_comm t), !(Rmult_assoc (nu + eps)). apply Rmult_le_compat_l; lra.
Qed.

Theorem threshold mu eps p x y : nu < mu -> 0 <= eps -> tame N eps x ->
  perm N p -> in_cell N in_order x -> in_cell N p y ->
  (mu - nu) * (energy N nu (grid N in_order) (grid N p) - B) <= (mu + nu + eps) * (energy N mu x y - B).
Proof.
  intros Hmu Heps Htame Hp Hx Hy.
  pose proof (move_one_axis in_order x (grid N p) 0 (mu + eps) (perm_in_order N) Hx (Rle_refl 0)
                (tame_grid N p N_positive Hp) ltac:(lra)) as First.
  pose proof (move_one_axis p y x eps (mu - nu) Hp Hy Heps Htame ltac:(lra)) as Second.
  rewrite !(energy_swap N nu _ x) in Second. rewrite (energy_split N mu nu).
  apply (Rmult_le_compat_l (mu - nu)) in First; [| lra].
  apply (Rmult_le_compat_l (mu + nu + eps)) in Second; [| lra].
  apply Rmult_le_reg_l with (mu + eps); lra.
Qed.

End Threshold.
