------------------------------ MODULE Sanitizer ------------------------------
(***************************************************************************)
(* Catches the use of a free block as an object.  Every action says which  *)
(* references it follows.  The flag is FALSE throughout a correct design,  *)
(* so it adds no states.                                                   *)
(***************************************************************************)
EXTENDS Heap

VARIABLE touchedFree

\* The step reads, marks or writes what `refs` point to.  If `also`, it uses some
\* other memory that has been freed, such as a monitor.
TouchOr(refs, also) ==
    touchedFree' = (touchedFree \/ also \/ refs \cap (Block \ allocated) # {})

Touch(refs) == TouchOr(refs, FALSE)

NoFreeTouched == ~touchedFree
=============================================================================
