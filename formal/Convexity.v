(** One set in a cell bounds the energy of every set of small spread there (Lemma 3.3).

    At the grid set this is the screen. At a witness it excludes a class, and at the candidate it gives
    both the lower bound and uniqueness. *)
From TorusQMC Require Export Cells.

(** Half the derivative in xᵢ is the sum of this over j. *)
Definition pull (mu : R) (rank : nat -> nat) (x y : nat -> R) (i j : nat) : R :=
  (x i - x j - order (rank i) (rank j) / 2) * (mu + k_matrix y i j).

(** A quarter of the squared length of the gradient. *)
Definition steepness (N : nat) (mu : R) (p : nat -> nat) (x y : nat -> R) : R :=
  sum N (fun i => sum N (pull mu in_order x y i) ^ 2) + sum N (fun i => sum N (pull mu p y x i) ^ 2).

(** For a quartic, f(1) − f(0) − f′(0) = f″(0)/6 + f″(1/2)/3. *)
Lemma pair_expansion mu s t a b e f : s ^ 2 <= 1 -> t ^ 2 <= 1 ->
  (mu + arc s a) * (mu + arc t b) + (a - s / 2) * (mu + arc t b) * e + (b - t / 2) * (mu + arc s a) * f
  + (mu - / 12 - arc t b / 3 - 2 * arc t (b + f / 2) / 3) * e ^ 2 / 2
  + (mu - / 12 - arc s a / 3 - 2 * arc s (a + e / 2) / 3) * f ^ 2 / 2
  <= (mu + arc s (a + e)) * (mu + arc t (b + f)).
Proof.
  intros Hs Ht. pose proof (square_nonneg ((b - t / 2) * e + (a - s / 2) * f)).
  pose proof (square_nonneg ((b + f / 2 - t / 2) * e + (a + e / 2 - s / 2) * f)).
  pose proof (Rmult_le_compat_l _ _ _ (square_nonneg e) Ht).
  pose proof (Rmult_le_compat_l _ _ _ (square_nonneg f) Hs). unfold arc. lra.
Qed.

Lemma order_square a b : order a b ^ 2 <= 1.
Proof. case_order a b; lra. Qed.

Definition halfway (x x' : nat -> R) (i : nat) : R := (x i + x' i) / 2.

Lemma halfway_in_cell N rank x x' : in_cell N rank x -> in_cell N rank x' -> in_cell N rank (halfway x x').
Proof.
  intros H H' i j Hi Hj Hij. specialize (H i j Hi Hj Hij). specialize (H' i j Hi Hj Hij). unfold halfway. lra.
Qed.

Lemma halfway_spread N rank x x' : in_cell N rank x -> in_cell N rank x' ->
  2 * spread N (halfway x x') <= spread N x + spread N x'.
Proof.
  intros H H'. unfold spread.
  enough (2 * sum2 N (k_matrix (halfway x x')) <= sum2 N (k_matrix x) + sum2 N (k_matrix x')) by lra.
  pairwise; intros i j Hi Hj. rewrite !(k_in_cell N rank) by auto using halfway_in_cell.
  pose proof (square_nonneg (x i - x j - (x' i - x' j))). unfold arc, halfway. lra.
Qed.

(** The set lies in the cell of p, and neither axis has a spread above [most]. *)
Definition confined (N : nat) (most : R) (p : nat -> nat) (x y : nat -> R) : Prop :=
  in_cell N in_order x /\ in_cell N p y /\ spread N x <= most /\ spread N y <= most.

Theorem cell_bound N mu eps most t p x y x' y' : (0 < N)%nat -> bounds_rows N eps most -> 0 < t ->
  confined N most p x y -> confined N most p x' y' ->
  energy N mu x y - / (INR N * t) * steepness N mu p x y
  + (mu - / 12 - eps - t) * (variation N (fun i => x' i - x i) + variation N (fun i => y' i - y i))
  <= energy N mu x' y'.
Proof.
  intros HN Hrows Ht (Hx & Hy & Sx & Sy) (Hx' & Hy' & Sx' & Sy').
  set (e i := x' i - x i). set (f i := y' i - y i).
  assert (Expansion : products N mu x y
    + sum2 N (fun i j => pull mu in_order x y i j * (e i - e j))
    + sum2 N (fun i j => pull mu p y x i j * (f i - f j))
    + (mu - / 12) * (variation N e + variation N f)
    - / 3 * (laplacian N (k_matrix y) e + laplacian N (k_matrix x) f)
    - 2 / 3 * (laplacian N (k_matrix (halfway y y')) e + laplacian N (k_matrix (halfway x x')) f)
    <= products N mu x' y').
  { unfold products, variation, laplacian, pull. pairwise; intros i j Hi Hj.
    rewrite (k_in_cell N in_order x), (k_in_cell N in_order x'), (k_in_cell N in_order (halfway x x')),
      (k_in_cell N p y), (k_in_cell N p y'), (k_in_cell N p (halfway y y')) by auto using halfway_in_cell.
    pose proof (pair_expansion mu _ _ (x i - x j) (y i - y j) (e i - e j) (f i - f j)
                  (order_square (in_order i) (in_order j)) (order_square (p i) (p j))) as H.
    replace (x' i - x' j) with (x i - x j + (e i - e j)) by (unfold e; ring).
    replace (y' i - y' j) with (y i - y j + (f i - f j)) by (unfold f; ring).
    replace (halfway x x' i - halfway x x' j) with (x i - x j + (e i - e j) / 2) by (unfold e, halfway; field).
    replace (halfway y y' i - halfway y y' j) with (y i - y j + (f i - f j) / 2) by (unfold f, halfway; field).
    lra. }
  pose proof (halfway_spread N _ _ _ Hx Hx'). pose proof (halfway_spread N _ _ _ Hy Hy').
  pose proof (fun z => tame_by_spread N eps most z HN Hrows) as Tame.
  pose proof (Tame x Sx f). pose proof (Tame (halfway x x') ltac:(lra) f).
  pose proof (Tame y Sy e). pose proof (Tame (halfway y y') ltac:(lra) e).
  assert (Flip : forall rank a b i j, pull mu rank a b j i = - pull mu rank a b i j).
  { intros. unfold pull. rewrite (order_flip (rank i)), (k_matrix_sym b j i). field. }
  pose proof (antisymmetric_form_ge N _ e t HN Ht (Flip in_order x y)).
  pose proof (antisymmetric_form_ge N _ f t HN Ht (Flip p y x)).
  rewrite !energy_products. unfold steepness. lra.
Qed.

(** * At the grid set (Lemma 8) *)

Definition grid_pull (N : nat) (rank other : nat -> nat) (i : nat) : R :=
  sum N (fun j => saw N (rank i) (rank j) * bern N (other i) (other j)).

Definition grid_steepness (N : nat) (p : nat -> nat) : R :=
  sum N (fun i => grid_pull N in_order p i * grid_pull N in_order p i
                  + grid_pull N p in_order i * grid_pull N p in_order i).

Lemma pull_on_grid N mu rank other i : perm N rank -> perm N other -> (i < N)%nat ->
  sum N (pull mu rank (grid N rank) (grid N other) i) = / (24 * INR N ^ 3) * grid_pull N rank other i.
Proof.
  intros Hr Ho Hi. assert (0 < INR N) by (apply lt_0_INR; lia).
  transitivity (mu / (2 * INR N) * sum N (fun j => saw N (rank i) (rank j))
                + / (24 * INR N ^ 3) * grid_pull N rank other i).
  - unfold grid_pull. termwise; intros j Hj. unfold pull. rewrite k_on_grid by assumption.
    unfold grid, saw. field. lra.
  - rewrite (sum_reindex N rank (saw N (rank i))), saw_rows by (try apply Hr; assumption). ring.
Qed.

Theorem screen N mu eps most p x y : (0 < N)%nat -> bounds_rows N eps most -> 0 < mu - / 12 - eps ->
  perm N p -> confined N most p x y ->
  4 * INR N ^ 3 * (mu - / 12 - eps) * (grid_sum N p - 144 * INR N ^ 4 * energy N mu x y) <= grid_steepness N p.
Proof.
  intros HN Hrows Hm Hp Hxy. pose proof (perm_in_order N) as Hid.
  assert (Small : forall q, perm N q -> spread N (grid N q) <= most).
  { intros q Hq. rewrite (spread_in_cell N q) by auto using grid_in_cell.
    unfold variation, sum2. rewrite sum_zero by (intros; apply sum_zero; intros; lra).
    apply Rle_trans with (spread N x); [now apply spread_nonneg | apply Hxy]. }
  assert (Hgrid : confined N most p (grid N in_order) (grid N p)) by (unfold confined; auto 6 using grid_in_cell).
  pose proof (cell_bound N mu eps most _ p _ _ x y HN Hrows Hm Hgrid Hxy) as H.
  rewrite grid_energy in H by assumption. apply lt_0_INR in HN.
  replace (steepness _ _ _ _ _) with (/ (576 * INR N ^ 6) * grid_steepness N p) in H.
  - set (m := mu - / 12 - eps) in *. rewrite (Rminus_diag_eq m m), Rmult_0_l in H by reflexivity.
    apply (Rmult_le_compat_l (576 * INR N ^ 7 * m)) in H; [| pose proof (pow_lt _ 7 HN); nra].
    replace (_ * (_ + 0)) with (4 * INR N ^ 3 * m * grid_sum N p - grid_steepness N p) in H by (field; lra). lra.
  - unfold steepness, grid_steepness. termwise; intros. rewrite !pull_on_grid by assumption. field. lra.
Qed.
