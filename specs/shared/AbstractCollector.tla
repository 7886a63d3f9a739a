------------------------- MODULE AbstractCollector -------------------------
(***************************************************************************)
(* What every collector must look like from outside: beside the program,   *)
(* something frees unreachable objects, and does nothing else.             *)
(***************************************************************************)
EXTENDS Mutator

Reclaim ==
    /\ UNCHANGED stack
    /\ \E dead \in SUBSET Garbage :
          /\ allocated' = allocated \ dead
          /\ field' = [n \in Node |-> IF n \in dead THEN Blank(n) ELSE field[n]]

Init == HeapInit
Next == PlainStep \/ Reclaim

\* No fairness here: it needs ENABLED, which TLC can get wrong under INSTANCE.
Spec == Init /\ [][Next]_heapVars

THEOREM Spec => [](HeapTypeOK /\ NoLiveFreed) /\ ContentsPreserved
=============================================================================
