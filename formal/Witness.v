(** The exact energy and gradient of a rational set in a cell. *)
From TorusQMC Require Export Leaves.

(** Point i is (xs[i], ys[i])/[one], and it has the rank ranks[i] in y. *)
Record witness := Witness { ranks : list nat; one : bigZ; xs : list bigZ; ys : list bigZ }.

Definition entry (values : list bigZ) (i : nat) : bigZ := nth i values 0%bigZ.

Definition axis (D : bigZ) (values : list bigZ) (i : nat) : R := val (entry values i) / val D.

Section Axis.
Variables (N : nat) (D : bigZ) (rank : nat -> nat) (values : list bigZ).

Definition check_in_cell : bool :=
  all_pairs N (fun i j => if (rank j <=? rank i)%nat
                          then let d := (entry values i - entry values j)%bigZ in BigZ.leb 0 d and BigZ.leb d D
                          else true).

Definition signed_one (i j : nat) : bigZ :=
  match (rank i ?= rank j)%nat with Lt => 0 - D | Eq => 0 | Gt => D end%bigZ.

(** 2D·k′ and 12D²·k, at the difference of two points. *)
Definition big_slope (i j : nat) : bigZ := (2 * (entry values i - entry values j) - signed_one i j)%bigZ.

Definition big_k : nat -> nat -> bigZ :=
  let square := (D * D)%bigZ in
  let table := tabulate N (fun i => tabulate N (fun j =>
    let d := (entry values i - entry values j)%bigZ in (6 * d * (d - signed_one i j) + square)%bigZ)) in
  fun i => entry (nth i table []).

Hypothesis D_positive : 0 < val D.

Lemma check_in_cell_sound : check_in_cell = true -> in_cell N rank (axis D values).
Proof.
  intros H i j Hi Hj Hij. pose proof (all_pairs_spec _ _ i j H Hi Hj) as T. cbv beta zeta in T.
  apply Nat.leb_le in Hij. rewrite Hij in T. clear H Hij. passed.
  assert ((axis D values i - axis D values j) * val D = val (entry values i) - val (entry values j))
    by (unfold axis; field; lra). nra.
Qed.

Lemma signed_one_spec i j : val (signed_one i j) = order (rank i) (rank j) * val D.
Proof. unfold signed_one, order. destruct (_ ?= _)%nat; to_reals; lra. Qed.

Lemma big_slope_spec i j :
  val (big_slope i j) = 2 * val D * (axis D values i - axis D values j - order (rank i) (rank j) / 2).
Proof. unfold big_slope, axis. to_reals. rewrite signed_one_spec. field. lra. Qed.

Lemma big_k_spec i j : in_cell N rank (axis D values) -> (i < N)%nat -> (j < N)%nat ->
  val (big_k i j) = 12 * val D ^ 2 * k_matrix (axis D values) i j.
Proof.
  intros H Hi Hj. rewrite (k_in_cell N rank) by assumption. unfold big_k. rewrite nth_tabulate by exact Hi.
  unfold entry at 1. rewrite nth_tabulate by exact Hj. to_reals. rewrite signed_one_spec. unfold arc, axis.
  field. lra.
Qed.
End Axis.

Definition x_of (w : witness) : nat -> R := axis (one w) (xs w).
Definition y_of (w : witness) : nat -> R := axis (one w) (ys w).

Definition lies_in_cell (N : nat) (w : witness) : bool :=
  BigZ.ltb 0 (one w) and check_in_cell N (one w) in_order (xs w)
  and check_in_cell N (one w) (lookup (ranks w)) (ys w).

Record measures := { spread_x : bigQ; spread_y : bigQ; its_energy : bigQ; its_steepness : bigQ }.

(** The sum over i of the square of the sum over j of slope·(shift + factor·k). *)
Definition pulls (N : nat) (shift factor : bigZ) (slopes ks : nat -> nat -> bigZ) : bigZ :=
  big_sum N (fun i =>
    let row := big_sum N (fun j => slopes i j * (shift + factor * ks i j))%bigZ in (row * row)%bigZ).

(** At μ = top/bottom. *)
Definition measure (N : nat) (top bottom : bigZ) (w : witness) : measures :=
  let D := one w in let p := lookup (ranks w) in let unit := (12 * D * D)%bigZ in
  let kx := big_k N D in_order (xs w) in let ky := big_k N D p (ys w) in
  let sx := (whole (big_sum2 N kx) / whole unit - 1 / 12)%bigQ in
  let sy := (whole (big_sum2 N ky) / whole unit - 1 / 12)%bigQ in
  let pull_unit := (2 * D * unit * bottom)%bigZ in
  {| spread_x := sx; spread_y := sy;
     its_energy := (whole top / whole bottom * (sx + sy)
                    + whole (big_sum2 N (fun i j => kx i j * ky i j)%bigZ) / whole (unit * unit))%bigQ;
     its_steepness := (whole (pulls N (unit * top) bottom (big_slope D in_order (xs w)) ky
                              + pulls N (unit * top) bottom (big_slope D p (ys w)) kx)
                       / whole (pull_unit * pull_unit))%bigQ |}.

Lemma pulls_spec N D top bottom rank other a b : 0 < val D -> 0 < val bottom -> in_cell N other (axis D b) ->
  val (pulls N (12 * D * D * top) bottom (big_slope D rank a) (big_k N D other b))
  = (24 * val D ^ 3 * val bottom) ^ 2
    * sum N (fun i => sum N (pull (val top / val bottom) rank (axis D a) (axis D b) i) ^ 2).
Proof.
  intros HD Hb H. unfold pulls. rewrite val_sum. termwise; intros i Hi. rewrite val_mul, val_sum.
  replace (sum N (fun _ => val _))
    with (24 * val D ^ 3 * val bottom * sum N (pull (val top / val bottom) rank (axis D a) (axis D b) i)); [ring |].
  termwise; intros j Hj. to_reals. rewrite big_slope_spec, big_k_spec by assumption. unfold pull. field. lra.
Qed.

Theorem measure_sound N top bottom w : 0 < val bottom -> lies_in_cell N w = true ->
  let m := measure N top bottom w in let mu := val top / val bottom in
  in_cell N in_order (x_of w) /\ in_cell N (lookup (ranks w)) (y_of w) /\
  valq (spread_x m) = spread N (x_of w) /\ valq (spread_y m) = spread N (y_of w) /\
  valq (its_energy m) = energy N mu (x_of w) (y_of w) /\
  valq (its_steepness m) = steepness N mu (lookup (ranks w)) (x_of w) (y_of w).
Proof.
  intros Hb H. apply both in H as [HD H]. apply both in H as [Hx Hy]. passed.
  apply check_in_cell_sound in Hx, Hy; try exact HD. unfold x_of, y_of, measure.
  cbn [spread_x spread_y its_energy its_steepness]. do 2 (split; [assumption |]).
  assert (Total : forall rank values, in_cell N rank (axis (one w) values) ->
    val (big_sum2 N (big_k N (one w) rank values))
    = 12 * val (one w) ^ 2 * sum2 N (k_matrix (axis (one w) values))).
  { intros. rewrite val_sum2. pairwise; intros. now apply big_k_spec. }
  to_reals. rewrite !Total, !pulls_spec, val_sum2 by assumption.
  replace (sum2 N (fun _ _ => val _)) with
    (144 * val (one w) ^ 4
     * sum2 N (fun i j => k_matrix (axis (one w) (xs w)) i j * k_matrix (axis (one w) (ys w)) i j)).
  - unfold energy, spread, steepness. repeat split; field; lra.
  - pairwise; intros. rewrite val_mul, !big_k_spec by assumption. ring.
Qed.
