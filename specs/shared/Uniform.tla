------------------------------ MODULE Uniform -------------------------------
(***************************************************************************)
(* The heap as the proved protocols see it: Null is a node, and every node *)
(* has every field.  TLCEval keeps TLC from applying EXCEPT to a function  *)
(* that it has not evaluated.                                              *)
(***************************************************************************)
EXTENDS Heap, TLC

AnyNode == 0..Globals
Has(n)  == IF n = Null THEN {} ELSE FieldsOf(n)
Layouts == [n \in AnyNode |-> Has(n)]

\* TLC evaluates these anew at each primed use, so they rebuild only what they must.
Lacking            == {n \in AnyNode : Has(n) # AnyField}
Padded(fields)     == TLCEval([n \in Lacking |-> [f \in AnyField |-> IF f \in Layouts[n] THEN fields[n][f] ELSE Null]] @@ fields)
OfBlocks(refs)     == TLCEval((Null :> Null) @@ (Globals :> Null) @@ refs)
FieldsIf(Is(_, _)) == [n \in AnyNode |-> {f \in Layouts[n] : Is(n, f)}]
NoFields           == [n \in AnyNode |-> {}]
FieldsAmong(places) ==
    TLCEval([n \in {p[1] : p \in places} |-> {f \in Layouts[n] : <<n, f>> \in places}] @@ NoFields)
=============================================================================
