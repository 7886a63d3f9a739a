------------------------------ MODULE Sanitizer ------------------------------
(***************************************************************************)
(* Catches the use of a free block as an object.  Every action says which  *)
(* references it follows.  The flag is FALSE throughout a correct design,  *)
(* so it adds no states.                                                   *)
(***************************************************************************)
EXTENDS Heap

VARIABLE touchedFree

\* The step reads, marks or writes what `refs` point to.
Touch(refs) == touchedFree' = (touchedFree \/ refs \cap (Block \ allocated) # {})

NoFreeTouched == ~touchedFree
=============================================================================
