(** What happens at a leaf of the search: the screen drops it (Lemma 8), or its class is on the list. *)
From TorusQMC Require Export Convexity Search.

(** * The screen *)

Section Screen.
Local Open Scope uint63_scope.
Variable n : int.

(** Sums over the points of a prefix, of which the first is at position j. *)
Fixpoint over_points (f : int -> int -> int) (j : int) (prefix : list int) : int :=
  match prefix with [] => 0 | b :: rest => over_points f (j - 1) rest + f j b end.

Definition grid_sum_word (prefix : list int) : int :=
  over_points (fun i a => over_points (fun j b => bern_word n i j * bern_word n a b) (n - 1) prefix) (n - 1) prefix.

Definition steepness_word (prefix : list int) : int :=
  over_points (fun i a =>
    let G := over_points (fun j b => saw_word n i j * bern_word n a b) (n - 1) prefix in
    let G' := over_points (fun j b => saw_word n a b * bern_word n i j) (n - 1) prefix in
    G * G + G' * G') (n - 1) prefix.
End Screen.

(** Past 100 points the steepness might not fit in a word, so every leaf is kept. *)
Definition screen_keeps (N : nat) (w level : Z) : list int -> bool :=
  if (100 <? N)%nat then fun _ => true else
  let n := word N in let most := limit (whole (BigZ.of_Z level)) in
  let w := Uint63.of_Z w in let level := Uint63.of_Z level in
  fun prefix => let S := grid_sum_word n prefix in
    (if S <=? most then true else w * (S - level) <=? steepness_word n prefix)%uint63.

Lemma over_points_spec f F p N : small N ->
  (forall i, (i < N)%nat -> stands_for (f (word i) (word (p i))) (F i)) ->
  stands_for (over_points f (word N - 1) (prefix_of p N)) (sum N F).
Proof.
  induction N; intros Small H; [exact (stands_for_of_Z 0) |]. pose proof (small_le _ N Small ltac:(lia)).
  replace (word (S N) - 1)%uint63 with (word N).
  - cbn [prefix_of over_points sum]. apply stands_for_add; auto.
  - apply Uint63.to_Z_inj. rewrite Uint63.sub_spec, Uint63.to_Z_1, !word_value, wB_eq, Z.mod_small;
    unfold small in *; lia.
Qed.

Lemma grid_steepness_fits N p : (N <= 100)%nat -> perm N p -> grid_steepness N p < 9223372036854775808.
Proof.
  intros HN Hp. apply le_INR in HN. rewrite (INR_IZR_INZ 100) in HN. simpl Z.of_nat in HN. pose proof (pos_INR N).
  assert (Entry : forall a b, (a < N)%nat -> (b < N)%nat ->
    -100 <= saw N a b <= 100 /\ -10000 <= bern N a b <= 10000).
  { intros a b Ha Hb. pose proof (dist_eq a b) as D. pose proof (pos_INR (dist a b)).
    pose proof (le_INR (dist a b) N ltac:(unfold dist; case_ltb; lia)).
    assert (bern N a b = 6 * INR (dist a b) * (INR (dist a b) - INR N) + INR N ^ 2) as ->
      by (rewrite D; unfold bern; case_order a b; subst; ring).
    split; [unfold saw; revert D; case_order a b; subst; lra |].
    pose proof (square_nonneg (2 * INR (dist a b) - INR N)). clear D. nra. }
  assert (Pull : forall r o i, perm N r -> perm N o -> (i < N)%nat ->
    - 100000000 <= grid_pull N r o i <= 100000000).
  { intros r o i [Hr _] [Ho _] Hi. enough (- (INR N * 1000000) <= grid_pull N r o i <= INR N * 1000000) by lra.
    apply sum_between. intros j Hj. destruct (Entry (r i) (r j)) as [? _], (Entry (o i) (o j)) as [_ ?]; auto.
    nra. }
  apply Rle_lt_trans with (sum N (fun _ => 20000000000000000)); [| rewrite sum_const; lra].
  apply sum_le. intros i Hi. pose proof (Pull _ _ i Hp (perm_in_order N) Hi).
  pose proof (Pull _ _ i (perm_in_order N) Hp Hi).
  nra.
Qed.

Lemma grid_sum_nonneg N p : (0 < N)%nat -> perm N p -> 0 <= grid_sum N p.
Proof.
  intros HN Hp. pose proof (grid_energy N 0 p HN Hp) as E. unfold energy in E.
  pose proof (gram_product N _ _ (k_gram N (grid N in_order)) (k_gram N (grid N p))).
  pose proof (pow_lt _ 4 (lt_0_INR N HN)).
  apply Rmult_le_reg_l with (/ (144 * INR N ^ 4)); [apply Rinv_0_lt_compat |]; lra.
Qed.

Theorem screen_keeps_sound N w level p : (0 < N)%nat -> small N -> perm N p -> 0 <= IZR w ->
  (IZR level < grid_sum N p -> IZR w * (grid_sum N p - IZR level) <= grid_steepness N p) ->
  screen_keeps N w level (prefix_of p N) = true.
Proof.
  intros HN Small Hp Hw H. unfold screen_keeps. destruct (Nat.ltb_spec 100 N) as [| Few]; [reflexivity |].
  assert (Position : forall i, (i < N)%nat -> small i) by (intros; apply (small_le N); [assumption | lia]).
  pose proof (fun i => small_rank N p i Small Hp) as Rank.
  assert (Sum : stands_for (grid_sum_word (word N) (prefix_of p N)) (grid_sum N p)).
  { do 2 (apply over_points_spec; [exact Small | intros]). apply stands_for_mul; apply bern_word_spec; auto. }
  assert (Steep : stands_for (steepness_word (word N) (prefix_of p N)) (grid_steepness N p)).
  { apply over_points_spec; [exact Small | intros]. cbv zeta.
    apply stands_for_add; apply stands_for_mul; (apply over_points_spec; [exact Small | intros]);
    (apply stands_for_mul; [apply saw_word_spec | apply bern_word_spec]); auto. }
  destruct (Rle_lt_dec (grid_sum N p) (IZR level)) as [Low | High].
  - rewrite (within_limit _ _ _ Sum); [reflexivity |]. to_reals. auto using grid_sum_nonneg.
  - destruct (_ <=? limit _)%uint63; [reflexivity |].
    eapply stands_for_leb; [follow_words | exact Steep | | now apply grid_steepness_fits].
    split; [apply Rmult_le_pos; lra | auto].
Qed.

(** * The name of a class

    All that is proved is that the name is one of the images. That it is the least only makes the check pass. *)

Definition lookup (ranks : list nat) (i : nat) : nat := nth i ranks O.

Definition images (N : nat) (p : nat -> nat) : list (nat -> nat) :=
  let swaps := [p; lookup (tabulate N (inverse N p))] in
  let turns := swaps ++ map (reverse N) swaps in
  flat_map (fun q => tabulate N (fun c => rotate N c q)) (turns ++ map (mirror N) turns).

Fixpoint comes_first (positions : list nat) (p q : nat -> nat) : bool :=
  match positions with
  | [] => false
  | i :: rest => match (p i ?= q i)%nat with Lt => true | Eq => comes_first rest p q | Gt => false end
  end.

Definition class_name (N : nat) (p : nat -> nat) : list nat :=
  tabulate N (fold_right (fun q least => if comes_first (seq 0 N) q least then q else least) p (images N p)).

Lemma occupies_table N x y p : occupies N x y p -> occupies N x y (lookup (tabulate N p)).
Proof. intros H. apply (occupies_ext _ _ _ _ _ H). intros. now apply nth_tabulate. Qed.

Lemma occupies_images N x y p : occupies N x y p -> Forall (occupies N x y) (images N p).
Proof.
  intros H. pose proof (occupies_table _ _ _ _ (occupies_inverse _ _ _ _ H)).
  apply Forall_flat_map. apply Forall_impl with (P := occupies N x y).
  - intros q Hq. apply Forall_map, Forall_forall. intros c Hc. apply in_seq in Hc.
    apply occupies_rotate; [lia | exact Hq].
  - cbn [map app]. repeat apply Forall_cons; auto using occupies_mirror, occupies_reverse.
Qed.

Lemma occupies_class_name N x y p : occupies N x y p -> occupies N x y (lookup (class_name N p)).
Proof.
  intros H. apply occupies_table. induction (occupies_images N x y p H); cbn [fold_right];
  [| destruct comes_first]; assumption.
Qed.

(** * The leaf *)

(** Naming a lattice's class takes N³ steps, so the leaf itself is tried first. *)
Definition is_listed (N : nat) (classes : list (list nat)) (prefix : list int) : bool :=
  let listed ranks := in_dec (list_eq_dec Nat.eq_dec) ranks classes in let leaf := rev (map word_to_nat prefix) in
  if listed leaf then true else if listed (class_name N (lookup leaf)) then true else false.

Theorem is_listed_sound N x y classes p : small N -> occupies N x y p ->
  is_listed N classes (prefix_of p N) = true ->
  exists ranks, In ranks classes /\ occupies N x y (lookup ranks).
Proof.
  intros Small H. unfold is_listed.
  enough (E : forall j, (j <= N)%nat -> rev (map word_to_nat (prefix_of p j)) = tabulate j p).
  { rewrite E by lia. apply occupies_table in H.
    repeat destruct in_dec; eauto using occupies_class_name. discriminate. }
  unfold tabulate. induction j; intros Hj; [reflexivity |]. rewrite seq_S, map_app, <- IHj by lia.
  cbn [prefix_of map rev]. rewrite word_to_nat_word; [reflexivity |].
  apply (small_rank N); [assumption | exact (occupies_perm _ _ _ _ H) | lia].
Qed.
