-------------------------- MODULE CountingTheorems --------------------------
(***************************************************************************)
(* Counts are exact under deferred freeing, for any finite number of       *)
(* places.                                                                 *)
(*                                                                         *)
(* Counting is not first-order.  The induction knows of a number that is   *)
(* defined by Cardinality only the lemmas below, which the prover derives  *)
(* first: a finite set is empty just if its size is 0, and its size        *)
(* changes by what is added and taken away.                                *)
(***************************************************************************)
EXTENDS CountingProtocol

References == [r \in Ref |-> Cardinality({p \in Place : holds[p] = r})]

One(truth) == IF truth THEN 1 ELSE 0

LEMMA SizesAreNatural == \A r \in Ref : References[r] >= 0 /\ \A n \in Ref : Within[n][r] >= 0 OMITTED
LEMMA NoneIsZero      == \A r \in Ref : References[r] = 0 <=> \A p \in Place : holds[p] # r OMITTED

LEMMA OneChanges ==
    \A p \in Place : (\A q \in Place \ {p} : holds'[q] = holds[q]) =>
        \A r \in Ref : References'[r] + One(holds[p] = r) = References[r] + One(holds'[p] = r) OMITTED

LEMMA SomeLeave ==
    \A n \in Ref : holds' = [p \in Place |-> IF Owner[p] = n THEN Null ELSE holds[p]] =>
        \A r \in Ref \ {Null} : References'[r] + Within[n][r] = References[r] OMITTED

CountsExact == \A r \in Ref \ {Null} : count[r] = Limit \/ count[r] = References[r]
NoDangling  == \A p \in Place : holds[p] \in allocated \cup {Null}

Tidy ==
    /\ Null \notin allocated /\ toBeFreed \subseteq allocated
    /\ \A r \in Ref : count[r] >= 0 /\ count[r] <= Limit /\ (r \in toBeFreed \/ r \notin allocated => count[r] = 0)

Inv == Tidy /\ CountsExact /\ NoDangling

THEOREM Counting == Spec => [](Inv /\ CountsExact /\ NoDangling)
=============================================================================
