(** The function k, and the energy of a set. A set is two functions x and y of the labels 0 … N−1. *)
From TorusQMC Require Export Overlap.

Lemma floor_spec t : IZR (Int_part t) <= t < IZR (Int_part t) + 1.
Proof. destruct (base_Int_part t). lra. Qed.

Lemma frac_spec t : 0 <= frac_part t <= 1.
Proof. unfold frac_part. pose proof (floor_spec t). lra. Qed.

Lemma integers_apart a b : a = b \/ IZR a + 1 <= IZR b \/ IZR b + 1 <= IZR a.
Proof.
  destruct (Z.lt_trichotomy a b) as [? | [? | ?]]; [right; left | now left | right; right];
  rewrite <- plus_IZR; apply IZR_le; lia.
Qed.

Lemma floor_cases m t : 0 <= t - IZR m <= 1 -> Int_part t = m \/ Int_part t = (m + 1)%Z /\ t = IZR m + 1.
Proof.
  intros H. pose proof (floor_spec t). destruct (integers_apart (Int_part t) m) as [? | [? | ?]]; [auto | lra |].
  right. split; [apply eq_IZR; rewrite plus_IZR |]; lra.
Qed.

(** * k *)

Definition parabola (t : R) : R := (t ^ 2 - t + 1 / 6) / 2.

Lemma k_eq m t : 0 <= t - IZR m <= 1 -> k t = parabola (t - IZR m).
Proof.
  intros H. unfold k, frac_part, parabola. destruct (floor_cases m t H) as [-> | [-> ->]]; rewrite ?plus_IZR; lra.
Qed.

Lemma k_le m t : k t <= parabola (t - IZR m).
Proof.
  unfold k, frac_part, parabola. pose proof (floor_spec t).
  destruct (integers_apart (Int_part t) m) as [-> | [? | ?]]; nra.
Qed.

Lemma k_ge t : - / 24 <= k t.
Proof. unfold k. pose proof (square_nonneg (frac_part t - / 2)). lra. Qed.

Lemma k_zero : k 0 = / 12.
Proof. rewrite (k_eq 0) by lra. unfold parabola. lra. Qed.

Lemma k_even t : k (- t) = k t.
Proof.
  pose proof (floor_spec t). rewrite (k_eq (Int_part t) t), (k_eq (- Int_part t - 1) (- t));
  rewrite ?minus_IZR, ?opp_IZR; unfold parabola; lra.
Qed.

Lemma k_periodic t m : k (t + IZR m) = k t.
Proof.
  pose proof (floor_spec t). rewrite (k_eq (Int_part t) t), (k_eq (Int_part t + m) (t + IZR m));
  rewrite ?plus_IZR; unfold parabola; lra.
Qed.

Definition k_matrix (x : nat -> R) (i j : nat) : R := k (x i - x j).

Lemma k_matrix_sym x i j : k_matrix x i j = k_matrix x j i.
Proof. unfold k_matrix. rewrite <- k_even. f_equal. ring. Qed.

Lemma k_matrix_diagonal x i : k_matrix x i i = / 12.
Proof. unfold k_matrix. rewrite <- k_zero. f_equal. ring. Qed.

Definition sawtooth (a : R) : broken := Broken a (Line (/ 2 - a) 1) (Line (- / 2 - a) 1).

Theorem k_gram n x : gram n (k_matrix x).
Proof.
  eapply gram_ext; [apply (overlap_gram n (fun i => sawtooth (frac_part (x i)))); intros; apply frac_spec |].
  intros i j _ _. unfold k_matrix, overlap, three_parts, integral, frac_part.
  cbn [sawtooth knot before after height rise].
  pose proof (floor_spec (x i)). pose proof (floor_spec (x j)). destruct Rle_dec.
  - rewrite (k_eq (Int_part (x i) - Int_part (x j) - 1)); rewrite !minus_IZR; [unfold parabola; field | lra].
  - rewrite (k_eq (Int_part (x i) - Int_part (x j))); rewrite !minus_IZR; [unfold parabola; field | lra].
Qed.

(** * The energy *)

(** X − 1/12 in docs/theory/index.md. *)
Definition spread (N : nat) (x : nat -> R) : R := sum2 N (k_matrix x) - / 12.

Definition energy (N : nat) (mu : R) (x y : nat -> R) : R :=
  mu * (spread N x + spread N y) + sum2 N (fun i j => k_matrix x i j * k_matrix y i j).

Definition products (N : nat) (mu : R) (x y : nat -> R) : R :=
  sum2 N (fun i j => (mu + k_matrix x i j) * (mu + k_matrix y i j)).

Lemma energy_products N mu x y : energy N mu x y = products N mu x y - (INR N * mu) ^ 2 - mu / 6.
Proof.
  assert (E : products N mu x y = sum2 N (fun _ _ => mu * mu) + mu * sum2 N (k_matrix x)
    + mu * sum2 N (k_matrix y) + sum2 N (fun i j => k_matrix x i j * k_matrix y i j)).
  { unfold products. pairwise; intros. ring. }
  rewrite E, sum2_const. unfold energy, spread. field.
Qed.

Lemma energy_split N mu nu x y : energy N mu x y = energy N nu x y + (mu - nu) * (spread N x + spread N y).
Proof. unfold energy. ring. Qed.

Lemma energy_swap N mu x y : energy N mu x y = energy N mu y x.
Proof. unfold energy. f_equal; [ring | pairwise; intros; ring]. Qed.

(** * From the statement's lists to functions *)

Definition points (N : nat) (x y : nat -> R) : list point := map (fun i => (x i, y i)) (seq 0 N).

Lemma tabulate_nth {A} (l : list A) default : map (fun i => nth i l default) (seq 0 (length l)) = l.
Proof. induction l; simpl; [| rewrite <- seq_shift, map_map, IHl]; reflexivity. Qed.

Lemma as_points N set : length set = N -> exists x y, set = points N x y.
Proof.
  intros <-. exists (fun i => fst (nth i set (0, 0))), (fun i => snd (nth i set (0, 0))).
  etransitivity; [symmetry; apply (tabulate_nth set (0, 0)) |]. apply map_ext; intros. apply surjective_pairing.
Qed.

(** The energy of the sets whose wce² is c. *)
Definition energy_at (N : nat) (g c : R) : R := (INR N * INR N * c - g / 6) / (g * g).

Lemma energy_at_wce2 N g x y : (0 < N)%nat -> 0 < g -> energy_at N g (wce2 g (points N x y)) = energy N (/ g) x y.
Proof.
  intros HN Hg. apply lt_0_INR in HN. unfold wce2, points. rewrite map_length, seq_length, map_map, total_seq.
  replace (sum N _) with (g * g * products N (/ g) x y).
  - rewrite energy_products. unfold energy_at. field. lra.
  - unfold products. rewrite sum2_scale. apply sum_ext; intros i _. rewrite map_map, total_seq.
    apply sum_ext; intros j _. unfold kernel, k_matrix. simpl. field. lra.
Qed.

Lemma energy_at_le N g c d : (0 < N)%nat -> 0 < g -> c <= d <-> energy_at N g c <= energy_at N g d.
Proof.
  intros HN Hg. apply lt_0_INR in HN.
  assert (0 < INR N * INR N * / (g * g)) by (apply Rmult_lt_0_compat; [| apply Rinv_0_lt_compat]; nra).
  assert (E : energy_at N g d - energy_at N g c = INR N * INR N * / (g * g) * (d - c))
    by (unfold energy_at; field; lra).
  revert H E. generalize (INR N * INR N * / (g * g)). intros. split; intros; nra.
Qed.
