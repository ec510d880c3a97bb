(** Exact products of matrices, whose inner loop runs on machine words.

    A vector is written once in signed digits. A product of two vectors of digits is then small enough to be read
    back from its value modulo 2⁶³. *)
From TorusQMC Require Export Numbers.

(** Digits run from −65,000,000 to that, so 1,025 products of two sum to less than 2⁶². *)
Definition radix : bigZ := 130000000.
Definition low (x : bigZ) : bigZ := ((x + 65000000) mod radix - 65000000)%bigZ.
Definition high (x : bigZ) : bigZ := ((x + 65000000) / radix)%bigZ.

Definition digit_word (x : bigZ) : int :=
  match x with
  | BigZ.Pos (BigN.N0 i) => i
  | BigZ.Neg (BigN.N0 i) => (0 - i)%uint63
  | _ => Uint63.of_Z (BigZ.to_Z x)
  end.

Fixpoint split_digits (fuel : nat) (xs : list bigZ) : list (list int) :=
  match fuel with
  | O => []
  | S fuel => if forallb (BigZ.eqb 0) xs then [] else map digit_word (map low xs) :: split_digits fuel (map high xs)
  end.

Definition mass (xs : list bigZ) : bigZ := fold_right (fun x rest => BigZ.abs x + rest)%bigZ 0%bigZ xs.

(** A vector of words for each place, the lowest first. *)
Definition to_digits (xs : list bigZ) : list (list int) :=
  split_digits (Z.to_nat (Z.succ (Z.log2 (BigZ.to_Z (mass xs))))) xs.

Fixpoint add_products (xs ys : list int) (total : int) : int :=
  match xs, ys with x :: xs, y :: ys => add_products xs ys (total + x * y)%uint63 | _, _ => total end.

(** The sum starts at 2⁶², which keeps it ≥ 0. *)
Definition word_dot (xs ys : list int) : bigZ :=
  (of_word (add_products xs ys 4611686018427387904) - 4611686018427387904)%bigZ.

Definition by_places (f : list int -> bigZ) : list (list int) -> bigZ :=
  fold_right (fun place rest => f place + radix * rest)%bigZ 0%bigZ.

Definition digit_dot (X Y : list (list int)) : bigZ := by_places (fun xs => by_places (word_dot xs) Y) X.

(** * Soundness *)

Lemma low_high x : val x = val (low x) + val radix * val (high x).
Proof.
  unfold val, low, high. rewrite <- mult_IZR, <- plus_IZR, BigZ.spec_sub, BigZ.spec_modulo, BigZ.spec_div. f_equal.
  pose proof (Z_div_mod_eq_full (BigZ.to_Z (x + 65000000)) (BigZ.to_Z radix)) as E.
  rewrite BigZ.spec_add in E at 1. lia.
Qed.

Lemma low_between x : -65000000 <= val (low x) <= 65000000.
Proof.
  unfold val, low. rewrite BigZ.spec_sub, BigZ.spec_modulo.
  pose proof (Z.mod_pos_bound (BigZ.to_Z (x + 65000000)) 130000000 eq_refl).
  change (BigZ.to_Z radix) with 130000000%Z. change (BigZ.to_Z 65000000) with 65000000%Z. split; apply IZR_le; lia.
Qed.

Lemma high_halves x : (2 * Z.abs (BigZ.to_Z (high x)) <= Z.abs (BigZ.to_Z x))%Z.
Proof.
  unfold high. rewrite BigZ.spec_div, BigZ.spec_add.
  change (BigZ.to_Z radix) with 130000000%Z. change (BigZ.to_Z 65000000) with 65000000%Z.
  Z.div_mod_to_equations. lia.
Qed.

Lemma digit_word_spec x : stands_for (digit_word x) (val x).
Proof.
  destruct x as [[] | []]; try apply stands_for_of_Z; cbn [digit_word]; [apply stands_for_of_word |].
  eapply stands_for_eq; [apply stands_for_sub; [exact (stands_for_of_Z 0) | apply stands_for_of_word] |].
  unfold val. rewrite <- minus_IZR. reflexivity.
Qed.

Lemma dot_comm xs : forall ys, val (dot xs ys) = val (dot ys xs).
Proof. induction xs; intros [|]; cbn [dot]; to_reals; rewrite ?IHxs; ring. Qed.

Lemma dot_low_high xs : forall ys,
  val (dot xs ys) = val (dot (map low xs) ys) + val radix * val (dot (map high xs) ys).
Proof. induction xs as [| x xs IH]; intros [|]; cbn [dot map]; to_reals; rewrite ?IH, ?(low_high x); ring. Qed.

Lemma dot_zero xs : Forall (fun x => BigZ.to_Z x = 0%Z) xs -> forall ys, val (dot xs ys) = 0.
Proof.
  induction 1 as [| x xs Zero _ IH]; intros [|]; cbn [dot]; to_reals; try reflexivity.
  rewrite IH. unfold val at 1. rewrite Zero. ring.
Qed.

Lemma add_products_spec xs : forall ys total r, stands_for total r ->
  stands_for (add_products (map digit_word xs) (map digit_word ys) total) (r + val (dot xs ys)).
Proof.
  induction xs as [| x xs IH]; intros [| y ys] total r H; cbn [map add_products dot]; to_reals;
  rewrite ?Rplus_0_r; try exact H.
  rewrite <- Rplus_assoc. apply IH, stands_for_add, stands_for_mul; auto using digit_word_spec.
Qed.

Lemma dot_between xs : forall ys, let most := INR (length xs) * (65000000 * 65000000) in
  - most <= val (dot (map low xs) (map low ys)) <= most.
Proof.
  induction xs as [| x xs IH]; intros [| y ys]; cbn [map dot length]; rewrite ?S_INR; to_reals;
  try (simpl; lra); [pose proof (pos_INR (length xs)); lra |].
  specialize (IH ys). cbv zeta in IH. pose proof (low_between x). pose proof (low_between y). nra.
Qed.

Lemma word_dot_spec xs ys : small (Nat.pred (length xs)) ->
  val (word_dot (map digit_word (map low xs)) (map digit_word (map low ys))) = val (dot (map low xs) (map low ys)).
Proof.
  intros Short. assert (INR (length xs) <= 1025) by (rewrite INR_IZR_INZ; apply IZR_le; unfold small in Short; lia).
  pose proof (dot_between xs ys) as Between. cbv zeta in Between. unfold word_dot. rewrite val_sub.
  rewrite (of_word_exact _ _ (add_products_spec _ _ _ _ (stands_for_of_Z 4611686018427387904))); to_reals; lra.
Qed.

Lemma by_digits f xs ys :
  (forall zs, length zs = length xs -> val (f (map digit_word (map low zs))) = val (dot (map low zs) ys)) ->
  val (by_places f (to_digits xs)) = val (dot xs ys).
Proof.
  unfold to_digits. set (fuel := Z.to_nat _).
  assert (Fits : Forall (fun x => Z.abs (BigZ.to_Z x) < 2 ^ Z.of_nat fuel)%Z xs).
  { assert (Mass : (0 <= BigZ.to_Z (mass xs))%Z /\ Forall (fun x => Z.abs (BigZ.to_Z x) <= BigZ.to_Z (mass xs))%Z xs).
    { clear. induction xs as [| x xs [? IH]]; [now split |]. change (mass (x :: xs)) with (BigZ.abs x + mass xs)%bigZ.
      rewrite BigZ.spec_add, BigZ.spec_abs. split; [| constructor; [| revert IH; apply Forall_impl]]; lia. }
    destruct Mass as [? Mass]. revert Mass. apply Forall_impl. intros x Hx. unfold fuel.
    pose proof (Z.log2_nonneg (BigZ.to_Z (mass xs))). pose proof (Z.log2_spec (BigZ.to_Z (mass xs))).
    rewrite Z2Nat.id; lia. }
  clearbody fuel. revert xs Fits. induction fuel as [| fuel IH]; intros xs Fits Place; cbn [split_digits].
  - rewrite dot_zero; [reflexivity |]. revert Fits. apply Forall_impl. simpl. lia.
  - destruct forallb eqn:Zero.
    + rewrite dot_zero; [reflexivity |]. apply Forall_forall. intros x Hx.
      apply (proj1 (forallb_forall _ _) Zero) in Hx. now rewrite BigZ.spec_eqb, Z.eqb_eq in Hx.
    + unfold by_places in *. cbn [fold_right]. rewrite val_add, val_mul, (dot_low_high xs), Place, IH; try reflexivity.
      * apply Forall_map. revert Fits. apply Forall_impl. intros x. pose proof (high_halves x).
        rewrite Nat2Z.inj_succ, Z.pow_succ_r; lia.
      * now rewrite map_length.
Qed.

Theorem digit_dot_spec n f g : small n ->
  val (digit_dot (to_digits (tabulate (S n) f)) (to_digits (tabulate (S n) g)))
  = sum (S n) (fun i => val (f i) * val (g i)).
Proof.
  intros Small. rewrite <- val_dot. apply by_digits. intros xs Length. rewrite dot_comm. apply by_digits. intros ys _.
  rewrite dot_comm. apply word_dot_spec. unfold tabulate in Length. now rewrite Length, map_length, seq_length.
Qed.
