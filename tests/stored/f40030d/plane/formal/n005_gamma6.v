From Coq Require Import QArith List.
From TorusQMC Require Import Statement.
Import ListNotations.

Definition the_claim : claim := {|
  size := 5;
  gamma := (6 # 1)%Q;
  lower := (1081 # 12500)%Q;
  upper := (1081 # 12500)%Q;
  distance := (0 # 1)%Q;
  denominator := 5;
  numerators := [(0, 0);
    (1, 2);
    (2, 4);
    (3, 1);
    (4, 3)]%Z;
  every_gamma := true
|}.

From TorusQMC Require Checker.

Module Data.
Import Checker.
Definition the_evidence : evidence := {|
  floor := {|
    nu_top := 1%bigZ;
    nu_bottom := 12%bigZ;
    scale := 180432296584128656291646904593173657395281265%bigZ;
    mean := 50140986532316758671182858389780989382242245656092%bigZ;
    cosines := [67108864%bigZ; 54292211%bigZ; 20737779%bigZ; (-20737779)%bigZ; (-54292211)%bigZ; (-67108864)%bigZ; (-54292211)%bigZ; (-20737779)%bigZ; 20737779%bigZ; 54292211%bigZ];
    weights := [[0%bigZ; 46876094605202104%bigZ; 1684071344059161%bigZ; 2161150877730857%bigZ; 1453681836011%bigZ; 602976652%bigZ];
    [46876094605202104%bigZ; 60692236407284%bigZ; 504571420%bigZ; 708857838%bigZ; 2669499819438%bigZ; 411899884112187%bigZ];
    [1684071344059158%bigZ; 504571422%bigZ; 2389857991683%bigZ; 4590680656091847%bigZ; 1329118615%bigZ; 1812844030740%bigZ];
    [2161150877730856%bigZ; 708857834%bigZ; 4590680656091845%bigZ; 1713058530636%bigZ; 1735835961%bigZ; 2834862142316%bigZ];
    [1453681836010%bigZ; 2669499819437%bigZ; 1329118614%bigZ; 1735835961%bigZ; 7268166262933%bigZ; 4605812050923%bigZ];
    [602976649%bigZ; 411899884112184%bigZ; 1812844030738%bigZ; 2834862142316%bigZ; 4605812050923%bigZ; 1816393493%bigZ]]
  |};
  spread_bound := BigQ.of_Q (76804883 # 140737488355328)%Q;
  row_bound := BigQ.of_Q (1172816243199 # 70368744177664)%Q;
  grid_threshold := BigQ.of_Q (9085414910071 # 281474976710656)%Q;
  use_pair_rule := false;
  screen_weight := 33%bigZ;
  screen_level := 2905%bigZ;
  best_ranks := (map big_to_nat [0%bigZ; 2%bigZ; 4%bigZ; 1%bigZ; 3%bigZ]);
  rivals := []
|}.
End Data.

Theorem the_theorem : Statement.holds the_claim.
Proof.
  apply (Checker.check_sound the_claim Data.the_evidence).
  vm_cast_no_check (eq_refl Checker.Accepted).
Qed.
