(** The statement's wce² on rational points, in a form that computes. The tests hold it against the library. *)
From Coq Require Import QArith Qreals Qround.
From TorusQMC Require Import Energy.
Local Open Scope Q_scope.

Definition k_Q (t : Q) : Q := let f := t - inject_Z (Qfloor t) in (f * f - f + (1 # 6)) * (1 # 2).

Definition total_Q (terms : list Q) : Q := fold_right (fun a b => Qred (a + b)) 0 terms.

Definition wce2_Q (g : Q) (set : list (Q * Q)) : Q :=
  let kernel p q := (1 + g * k_Q (fst p - fst q)) * (1 + g * k_Q (snd p - snd q)) in
  let n := inject_Z (Z.of_nat (length set)) in
  total_Q (map (fun p => total_Q (map (kernel p) set)) set) / (n * n) - 1.

Definition real_points (set : list (Q * Q)) : list point := map (fun p => (Q2R (fst p), Q2R (snd p))) set.

Lemma Q2R_integer z : Q2R (inject_Z z) = IZR z.
Proof. unfold Q2R. simpl. field. Qed.

Lemma k_Q_spec t : Q2R (k_Q t) = k (Q2R t).
Proof.
  pose proof (Qle_Rle _ _ (Qfloor_le t)) as Low. pose proof (Qlt_Rlt _ _ (Qlt_floor t)) as High.
  rewrite Q2R_integer, ?plus_IZR in *. rewrite (k_eq (Qfloor t)) by lra. unfold k_Q, parabola.
  rewrite Q2R_mult, Q2R_plus, Q2R_minus, Q2R_mult, Q2R_minus, Q2R_integer. lra.
Qed.

Lemma total_Q_spec {A} (f : A -> Q) l : Q2R (total_Q (map f l)) = total (map (fun a => Q2R (f a)) l).
Proof.
  induction l as [| a l IH]; cbn [map total total_Q fold_right]; [lra |].
  rewrite (Qeq_eqR _ _ (Qred_correct _)), Q2R_plus. now f_equal.
Qed.

Theorem wce2_of_rationals g set value :
  (0 <? length set)%nat && Qeq_bool (wce2_Q g set) value = true -> wce2 (Q2R g) (real_points set) = Q2R value.
Proof.
  intros H. apply andb_prop in H as [Some H]. apply Nat.ltb_lt in Some. apply Qeq_bool_eq, Qeq_eqR in H as <-.
  unfold wce2, wce2_Q, real_points. rewrite Q2R_minus, Q2R_div by (unfold Qeq; simpl; lia).
  rewrite Q2R_mult, Q2R_integer, <- INR_IZR_INZ, total_Q_spec, map_length, map_map, RMicromega.Q2R_1.
  erewrite map_ext; [apply lt_0_INR in Some; rewrite Rplus_comm; unfold Rminus; do 2 f_equal; ring |].
  intros p. cbv beta. rewrite total_Q_spec, map_map. f_equal. apply map_ext. intros q.
  now rewrite Q2R_mult, !Q2R_plus, !Q2R_mult, !k_Q_spec, !Q2R_minus, RMicromega.Q2R_1.
Qed.
