(** What the checker's numbers mean: unbounded integers and rationals, and machine words. *)
From Coq Require Export ZArith.
From Coq Require Import QArith Qreals Qround FunctionalExtensionality.
From Coq Require Export Uint63.
From Bignums Require Export BigZ BigQ.
From TorusQMC Require Export Grid.
Global Open Scope R_scope.

(** * Unbounded integers and rationals *)

Definition val (x : bigZ) : R := IZR (BigZ.to_Z x).
Definition valq (x : bigQ) : R := Q2R (BigQ.to_Q x).

Definition big (n : nat) : bigZ := BigZ.of_Z (Z.of_nat n).
Definition big_to_nat (x : bigZ) : nat := Z.to_nat (BigZ.to_Z x).
Definition whole (x : bigZ) : bigQ := BigQ.Qz x.
Definition at_most (x y : bigQ) : bool := match BigQ.compare x y with Gt => false | _ => true end.
Definition under (x y : bigQ) : bool := match BigQ.compare x y with Lt => true | _ => false end.

Lemma val_add x y : val (x + y) = val x + val y.
Proof. unfold val. now rewrite BigZ.spec_add, plus_IZR. Qed.

Lemma val_sub x y : val (x - y) = val x - val y.
Proof. unfold val. now rewrite BigZ.spec_sub, minus_IZR. Qed.

Lemma val_mul x y : val (x * y) = val x * val y.
Proof. unfold val. now rewrite BigZ.spec_mul, mult_IZR. Qed.

Lemma val_of_Z z : val (BigZ.of_Z z) = IZR z.
Proof. unfold val. now rewrite BigZ.spec_of_Z. Qed.

Lemma val_big n : val (big n) = INR n.
Proof. unfold big. now rewrite val_of_Z, INR_IZR_INZ. Qed.

Lemma val_leb x y : BigZ.leb x y = true -> val x <= val y.
Proof. rewrite BigZ.spec_leb, Z.leb_le. apply IZR_le. Qed.

Lemma val_ltb x y : BigZ.ltb x y = true -> val x < val y.
Proof. rewrite BigZ.spec_ltb, Z.ltb_lt. apply IZR_lt. Qed.

Lemma valq_whole x : valq (whole x) = val x.
Proof. unfold valq, whole, val, Q2R. cbn [BigQ.to_Q inject_Z Qnum Qden]. field. Qed.

Lemma valq_add x y : valq (x + y) = valq x + valq y.
Proof. unfold valq. now rewrite (Qeq_eqR _ _ (BigQ.spec_add x y)), Q2R_plus. Qed.

Lemma valq_sub x y : valq (x - y) = valq x - valq y.
Proof. unfold valq. now rewrite (Qeq_eqR _ _ (BigQ.spec_sub x y)), Q2R_minus. Qed.

Lemma valq_mul x y : valq (x * y) = valq x * valq y.
Proof. unfold valq. now rewrite (Qeq_eqR _ _ (BigQ.spec_mul x y)), Q2R_mult. Qed.

Lemma valq_div x y : valq (x / y) = valq x / valq y.
Proof.
  unfold valq. rewrite (Qeq_eqR _ _ (BigQ.spec_div x y)). unfold Qdiv, Rdiv. rewrite Q2R_mult. f_equal.
  destruct (Qeq_dec (BigQ.to_Q y) 0) as [E | E]; [| now apply Q2R_inv].
  rewrite (Qeq_eqR _ _ E), (Qeq_eqR _ 0%Q) by now rewrite E. now rewrite RMicromega.Q2R_0, Rinv_0.
Qed.

Lemma valq_of_Q q : valq (BigQ.of_Q q) = Q2R q.
Proof. apply Qeq_eqR, BigQ.spec_of_Q. Qed.

Lemma valq_at_most x y : at_most x y = true -> valq x <= valq y.
Proof.
  unfold at_most. rewrite BigQ.spec_compare. intros H. apply Qle_Rle, Qle_alt. now destruct (_ ?= _)%Q.
Qed.

Lemma valq_under x y : under x y = true -> valq x < valq y.
Proof.
  unfold under. rewrite BigQ.spec_compare. intros H. apply Qlt_Rlt, Qlt_alt. now destruct (_ ?= _)%Q.
Qed.

(** Push [val] and [valq] down to the variables of the goal. *)
Ltac to_reals := repeat match goal with
  | |- context [valq (BigQ.add ?x ?y)] => rewrite (valq_add x y)
  | |- context [valq (BigQ.sub ?x ?y)] => rewrite (valq_sub x y)
  | |- context [valq (BigQ.mul ?x ?y)] => rewrite (valq_mul x y)
  | |- context [valq (BigQ.div ?x ?y)] => rewrite (valq_div x y)
  | |- context [valq (BigQ.of_Q ?x)] => rewrite (valq_of_Q x)
  | |- context [valq (whole ?x)] => rewrite (valq_whole x)
  | |- context [valq (BigQ.Qz ?x)] => rewrite (valq_whole x : valq (BigQ.Qz x) = val x)
  | |- context [val (BigZ.add ?x ?y)] => rewrite (val_add x y)
  | |- context [val (BigZ.sub ?x ?y)] => rewrite (val_sub x y)
  | |- context [val (BigZ.mul ?x ?y)] => rewrite (val_mul x y)
  | |- context [val (BigZ.of_Z ?x)] => rewrite (val_of_Z x)
  | |- context [val (big ?x)] => rewrite (val_big x)
  | |- context [val (BigZ.Pos ?x)] =>
      let z := eval vm_compute in (BigZ.to_Z (BigZ.Pos x)) in
      rewrite (eq_refl : val (BigZ.Pos x) = IZR z)
  end.

(** Unlike [andb], this leaves its second test alone once the first has failed. *)
Notation "a 'and' b" := (if a then b else false) (at level 80, right associativity).

Lemma both (a b : bool) : (a and b) = true -> a = true /\ b = true.
Proof. now destruct a. Qed.

(** Split the tests that passed, and restate the comparisons among them over the reals. *)
Ltac passed := repeat match goal with
  | H : (_ and _) = true |- _ => apply both in H as [? H]
  | H : at_most _ _ = true |- _ => apply valq_at_most in H; revert H; to_reals; intros H
  | H : under _ _ = true |- _ => apply valq_under in H; revert H; to_reals; intros H
  | H : BigZ.leb _ _ = true |- _ => apply val_leb in H; revert H; to_reals; intros H
  | H : BigZ.ltb _ _ = true |- _ => apply val_ltb in H; revert H; to_reals; intros H
  end.

(** * Loops *)

Fixpoint all_below (n : nat) (test : nat -> bool) : bool :=
  match n with O => true | S m => test m and all_below m test end.

Lemma all_below_spec n test i : all_below n test = true -> (i < n)%nat -> test i = true.
Proof.
  induction n; intros H Hi; [lia |]. apply both in H as [? ?].
  destruct (Nat.eq_dec i n) as [-> | ?]; [| apply IHn]; auto. lia.
Qed.

Definition all_pairs (n : nat) (test : nat -> nat -> bool) : bool := all_below n (fun i => all_below n (test i)).

Lemma all_pairs_spec n test i j : all_pairs n test = true -> (i < n)%nat -> (j < n)%nat -> test i j = true.
Proof. intros H Hi. apply all_below_spec. now apply (all_below_spec _ _ _ H). Qed.

Fixpoint big_sum (n : nat) (f : nat -> bigZ) : bigZ :=
  match n with O => 0%bigZ | S m => (big_sum m f + f m)%bigZ end.

Lemma val_sum n f : val (big_sum n f) = sum n (fun i => val (f i)).
Proof. induction n; cbn [big_sum sum]; to_reals; congruence. Qed.

Definition big_sum2 (n : nat) (F : nat -> nat -> bigZ) : bigZ := big_sum n (fun i => big_sum n (F i)).

Lemma val_sum2 n F : val (big_sum2 n F) = sum2 n (fun i j => val (F i j)).
Proof. unfold big_sum2. rewrite val_sum. apply sum_ext; intros. apply val_sum. Qed.

Fixpoint dot (xs ys : list bigZ) : bigZ :=
  match xs, ys with x :: xs, y :: ys => (x * y + dot xs ys)%bigZ | _, _ => 0%bigZ end.

Definition tabulate {A} (n : nat) (f : nat -> A) : list A := map f (seq 0 n).

Lemma map_tabulate {A B} n (f : nat -> A) (g : A -> B) : map g (tabulate n f) = tabulate n (fun i => g (f i)).
Proof. apply map_map. Qed.

Lemma val_dot n f g : val (dot (tabulate n f) (tabulate n g)) = sum n (fun i => val (f i) * val (g i)).
Proof.
  rewrite <- total_seq. unfold tabulate.
  induction (seq 0 n) as [| i l IH]; cbn [map dot]; to_reals; now rewrite ?IH.
Qed.

Lemma nth_tabulate {A} n (f : nat -> A) default i : (i < n)%nat -> nth i (tabulate n f) default = f i.
Proof.
  intros H. unfold tabulate. rewrite (nth_indep _ _ (f O)) by now rewrite map_length, seq_length.
  now rewrite map_nth, seq_nth.
Qed.

(** * Tables of a function's values

    A table answers with the function itself for a key that it lacks. So it equals the function, and no
    proof has to look at it again. *)
Section Memo.
Context {K A : Type} (compare : K -> K -> comparison) (key : nat -> K) (f : K -> A).

Inductive tree := Leaf | Node (lesser : tree) (label : K) (content : A) (greater : tree).

Fixpoint grow (fuel first count : nat) : tree :=
  match fuel, count with
  | S fuel, S rest =>
      let half := Nat.div2 rest in let label := key (first + half) in
      Node (grow fuel first half) label (f label) (grow fuel (S (first + half)) (rest - half))
  | _, _ => Leaf
  end.

Fixpoint look_up (t : tree) (a : K) : A :=
  match t with
  | Leaf => f a
  | Node lesser label content greater =>
      match compare a label with Lt => look_up lesser a | Eq => content | Gt => look_up greater a end
  end.

Definition memo (count : nat) : K -> A := look_up (grow count 0 count).

Lemma memo_eq count : (forall a b, compare a b = Eq -> a = b) -> memo count = f.
Proof.
  intros H. apply functional_extensionality. intros a. unfold memo. generalize count at 1, O. intros fuel.
  revert count. induction fuel; intros [| count] first; try reflexivity. cbn [grow look_up].
  destruct compare eqn:E; auto. now rewrite <- (H _ _ E).
Qed.
End Memo.

(** f, with its values at −1 … count − 2 worked out in advance. *)
Definition memo_Z {A} (count : nat) (f : Z -> A) : Z -> A := memo Z.compare (fun i => Z.of_nat i - 1)%Z f count.

Lemma memo_Z_eq {A} count (f : Z -> A) : memo_Z count f = f.
Proof. apply memo_eq, Z.compare_eq. Qed.

(** * Machine words

    Words are added and multiplied modulo 2⁶³, and [stands_for] claims no more than that. The search
    compares a word only with an upper limit. For a set that it must keep, the true value is proved to be
    ≥ 0, so the word is at most that value: an overflow can keep a branch, and can never drop one. *)

Definition word (n : nat) : int := Uint63.of_Z (Z.of_nat n).
Definition word_to_nat (i : int) : nat := Z.to_nat (Uint63.to_Z i).

Definition memo_word {A} (count : nat) (f : int -> A) : int -> A := memo Uint63.compare word f count.

Lemma memo_word_eq {A} count (f : int -> A) : memo_word count f = f.
Proof.
  apply memo_eq. intros a b. rewrite Uint63.compare_spec. intros H. now apply Uint63.to_Z_inj, Z.compare_eq.
Qed.

Definition stands_for (i : int) (r : R) : Prop := exists z, r = IZR z /\ Uint63.to_Z i = (z mod wB)%Z.

Lemma stands_for_eq i r r' : stands_for i r -> r = r' -> stands_for i r'.
Proof. now intros ? <-. Qed.

Lemma stands_for_of_Z z : stands_for (Uint63.of_Z z) (IZR z).
Proof. exists z. split; [reflexivity | apply Uint63.of_Z_spec]. Qed.

Lemma stands_for_word n : stands_for (word n) (INR n).
Proof. rewrite INR_IZR_INZ. apply stands_for_of_Z. Qed.

Lemma stands_for_add i j r s : stands_for i r -> stands_for j s -> stands_for (i + j)%uint63 (r + s).
Proof.
  intros (a & -> & Ha) (b & -> & Hb). exists (a + b)%Z. now rewrite plus_IZR, Uint63.add_spec, Ha, Hb, <- Zplus_mod.
Qed.

Lemma stands_for_sub i j r s : stands_for i r -> stands_for j s -> stands_for (i - j)%uint63 (r - s).
Proof.
  intros (a & -> & Ha) (b & -> & Hb). exists (a - b)%Z.
  now rewrite minus_IZR, Uint63.sub_spec, Ha, Hb, <- Zminus_mod.
Qed.

Lemma stands_for_mul i j r s : stands_for i r -> stands_for j s -> stands_for (i * j)%uint63 (r * s).
Proof.
  intros (a & -> & Ha) (b & -> & Hb). exists (a * b)%Z. now rewrite mult_IZR, Uint63.mul_spec, Ha, Hb, <- Zmult_mod.
Qed.

Ltac follow_words := lazymatch goal with
  | |- stands_for (Uint63.add _ _) _ => apply stands_for_add; follow_words
  | |- stands_for (Uint63.sub _ _) _ => apply stands_for_sub; follow_words
  | |- stands_for (Uint63.mul _ _) _ => apply stands_for_mul; follow_words
  | |- stands_for (word _) _ => apply stands_for_word
  | |- stands_for (Uint63.of_Z _) _ => apply stands_for_of_Z
  | |- stands_for ?i _ =>
      first [ match goal with H : stands_for i _ |- _ => exact H end
            | let z := eval vm_compute in (Uint63.to_Z i) in exact (stands_for_of_Z z) ]
  end.

(** Leave an equation between reals, from a goal about an expression in words. *)
Ltac words := eapply stands_for_eq; [follow_words |].

Lemma wB_eq : wB = 9223372036854775808%Z.
Proof. reflexivity. Qed.

Definition of_word (i : int) : bigZ := BigZ.Pos (BigN.N0 i).

Lemma stands_for_of_word i : stands_for i (val (of_word i)).
Proof. exists (Uint63.to_Z i). split; [reflexivity | symmetry; apply Z.mod_small, Uint63.to_Z_bounded]. Qed.

Lemma of_word_exact i r : stands_for i r -> 0 <= r < 9223372036854775808 -> val (of_word i) = r.
Proof.
  intros (z & -> & E) H. change (IZR (Uint63.to_Z i) = IZR z). rewrite E, wB_eq, Z.mod_small; [reflexivity |].
  split; [apply le_IZR | apply lt_IZR]; lra.
Qed.

Lemma stands_for_below i r : stands_for i r -> 0 <= r -> IZR (Uint63.to_Z i) <= r.
Proof. intros (z & -> & ->) H. apply IZR_le, Z.mod_le; [now apply le_IZR | reflexivity]. Qed.

Lemma stands_for_leb i j r s : stands_for i r -> stands_for j s -> 0 <= r <= s -> s < 9223372036854775808 ->
  (i <=? j)%uint63 = true.
Proof.
  intros Hi Hj H Hs. apply stands_for_below in Hi; [| lra]. apply of_word_exact in Hj; [| lra].
  apply Uint63.leb_spec, le_IZR. change (IZR (Uint63.to_Z j)) with (val (of_word j)). lra.
Qed.

(** An upper limit, rounded down to a word. *)
Definition limit (q : bigQ) : int := Uint63.of_Z (Z.min (Qfloor (BigQ.to_Q q)) (wB - 1)).

Lemma within_limit i r q : stands_for i r -> 0 <= r <= valq q -> (i <=? limit q)%uint63 = true.
Proof.
  intros Hi [H0 H]. apply stands_for_below in Hi; [| exact H0]. pose proof (Uint63.to_Z_bounded i).
  assert (Uint63.to_Z i <= Qfloor (BigQ.to_Q q))%Z.
  { rewrite <- (Qfloor_Z (Uint63.to_Z i)). apply Qfloor_resp_le, Rle_Qle. unfold Q2R at 1.
    cbn [inject_Z Qnum Qden]. unfold valq in H. lra. }
  apply Uint63.leb_spec. unfold limit. rewrite Uint63.of_Z_spec, Z.mod_small; lia.
Qed.

Lemma within_no_limit i : (i <=? Uint63.max_int)%uint63 = true.
Proof.
  apply Uint63.leb_spec. pose proof (Uint63.to_Z_bounded i). change (Uint63.to_Z Uint63.max_int) with (wB - 1)%Z. lia.
Qed.

(** Ranks fit in a word. *)
Definition small (n : nat) : Prop := (Z.of_nat n <= 1024)%Z.

Lemma word_value n : small n -> Uint63.to_Z (word n) = Z.of_nat n.
Proof. unfold small, word. intros H. rewrite Uint63.of_Z_spec, wB_eq. apply Z.mod_small. lia. Qed.

Lemma word_to_nat_word n : small n -> word_to_nat (word n) = n.
Proof. intros H. unfold word_to_nat. now rewrite word_value, Nat2Z.id. Qed.

Lemma word_ltb a b : small a -> small b -> (word a <? word b)%uint63 = (a <? b)%nat.
Proof. intros. apply Bool.eq_true_iff_eq. rewrite Uint63.ltb_spec, Nat.ltb_lt, !word_value by assumption. lia. Qed.

Lemma word_leb a b : small b -> (a <= b)%nat -> (word a <=? word b)%uint63 = true.
Proof. unfold small. intros. rewrite Uint63.leb_spec, !word_value by (unfold small; lia). lia. Qed.

Lemma word_neq a b : small a -> small b -> a <> b -> (word a =? word b)%uint63 = false.
Proof.
  intros Ha Hb H. apply Uint63.eqb_false_complete. intros E. apply H.
  now rewrite <- (word_to_nat_word a), E, word_to_nat_word.
Qed.

(** * The functions of Grid.v, on words *)

Definition dist_word (a b : int) : int := (if a <? b then b - a else a - b)%uint63.

Definition bern_word (n a b : int) : int :=
  let d := (if a <? b then b - a else a - b)%uint63 in (6 * d * (d - n) + n * n)%uint63.

Definition saw_word (n a b : int) : int :=
  (if a <? b then 2 * (a - b) + n else if b <? a then 2 * (a - b) - n else 0)%uint63.

Lemma dist_word_spec a b : small a -> small b -> dist_word (word a) (word b) = word (dist a b).
Proof.
  intros Ha Hb. unfold dist_word, dist. rewrite word_ltb by assumption. apply Uint63.to_Z_inj.
  case_ltb; rewrite Uint63.sub_spec, !word_value, wB_eq, Z.mod_small; unfold small in *; lia.
Qed.

Lemma bern_word_spec N a b : small a -> small b -> stands_for (bern_word (word N) (word a) (word b)) (bern N a b).
Proof.
  intros Ha Hb. unfold bern_word. fold (dist_word (word a) (word b)). rewrite dist_word_spec by assumption.
  words. rewrite dist_eq. unfold bern. case_order a b; subst; ring.
Qed.

Lemma saw_word_spec N a b : small a -> small b -> stands_for (saw_word (word N) (word a) (word b)) (saw N a b).
Proof.
  intros Ha Hb. unfold saw_word, saw. rewrite !word_ltb by assumption.
  case_ltb; case_order a b; try lia; words; subst; ring.
Qed.
