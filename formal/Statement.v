(** What is proved. This file uses nothing else of the development, and holds no proof. *)
From Coq Require Import QArith Rbase Rfunctions List Permutation.
Local Open Scope R_scope.

(** * The worst-case error *)

(** A point of the torus. Its coordinates are any real numbers, and count modulo 1. *)
Definition point : Type := R * R.

(** Half the Bernoulli polynomial B₂, with period 1. *)
Definition k (t : R) : R := (frac_part t ^ 2 - frac_part t + 1 / 6) / 2.

Definition kernel (gamma : R) (p q : point) : R :=
  (1 + gamma * k (fst p - fst q)) * (1 + gamma * k (snd p - snd q)).

Definition total (terms : list R) : R := fold_right Rplus 0 terms.

(** The squared worst-case error of equally weighted points. A point may be repeated. *)
Definition wce2 (gamma : R) (set : list point) : R :=
  -1 + total (map (fun p => total (map (kernel gamma p) set)) set) / INR (length set) ^ 2.

(** * The symmetries of the torus *)

(** Reflect either axis or not, shift, and swap the axes or not. *)
Definition symmetry (g : point -> point) : Prop :=
  exists s t a b : R, (s = 1 \/ s = -1) /\ (t = 1 \/ t = -1) /\
    (g = (fun p => (s * fst p + a, t * snd p + b)) \/ g = (fun p => (s * snd p + a, t * fst p + b))).

(** Each coordinate differs by at most [e], modulo 1. *)
Definition near (e : R) (p q : point) : Prop :=
  exists m n : Z, Rabs (fst p - fst q - IZR m) <= e /\ Rabs (snd p - snd q - IZR n) <= e.

(** In some order, [set] is within [e] of an image of [best], point by point. *)
Definition near_image (e : R) (set best : list point) : Prop :=
  exists g reordered, symmetry g /\ Permutation set reordered /\ Forall2 (near e) reordered (map g best).

(** * The theorems *)

Definition lower_bound (n : nat) (gamma c : R) : Prop :=
  forall set, length set = n -> c <= wce2 gamma set.

Definition unique_within (n : nat) (gamma c' e : R) (best : list point) : Prop :=
  forall set, length set = n -> wce2 gamma set <= c' -> near_image e set best.

Definition only_optimum_for_every_gamma (n : nat) (best : list point) : Prop :=
  forall gamma, 0 < gamma <= 6 ->
    lower_bound n gamma (wce2 gamma best) /\ unique_within n gamma (wce2 gamma best) 0 best.

(** The numbers of one case. [lower] is c, [upper] is c′ and [distance] is e. *)
Record claim := {
  size : nat;
  gamma : Q;
  lower : Q;
  upper : Q;
  distance : Q;
  denominator : Z;
  numerators : list (Z * Z);
  every_gamma : bool
}.

Definition points_over (d : Z) (numerators : list (Z * Z)) : list point :=
  map (fun p => (IZR (fst p) / IZR d, IZR (snd p) / IZR d)) numerators.

Definition holds (c : claim) : Prop :=
  let best := points_over (denominator c) (numerators c) in
  length best = size c /\
  lower_bound (size c) (Q2R (gamma c)) (Q2R (lower c)) /\
  wce2 (Q2R (gamma c)) best <= Q2R (upper c) /\
  unique_within (size c) (Q2R (gamma c)) (Q2R (upper c)) (Q2R (distance c)) best /\
  (every_gamma c = true -> only_optimum_for_every_gamma (size c) best).
