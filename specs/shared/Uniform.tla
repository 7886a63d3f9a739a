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

Padded(fields)     == TLCEval([n \in AnyNode |-> [f \in AnyField |-> IF f \in Has(n) THEN fields[n][f] ELSE Null]])
OfBlocks(refs)     == TLCEval([n \in AnyNode |-> IF n \in Block THEN refs[n] ELSE Null])
FieldsIf(Is(_, _)) == [n \in AnyNode |-> {f \in Has(n) : Is(n, f)}]
NoFields           == [n \in AnyNode |-> {}]
=============================================================================
