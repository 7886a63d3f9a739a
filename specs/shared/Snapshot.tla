------------------------------ MODULE Snapshot ------------------------------
(***************************************************************************)
(* The snapshot collector of Tricolour, for a collector that is built on   *)
(* it.  Such a collector conjoins its own part to each MS!Step.            *)
(***************************************************************************)
EXTENDS Sanitizer

CONSTANT Off        \* the safeguards that are taken away

VARIABLES phase, marked, grey, scanning, nextField, unscanned, sweepAt

On(safeguard) == safeguard \notin Off

MS == INSTANCE Tricolour
      WITH Barrier <- IF On("write-barrier") THEN "deletion" ELSE "none",
           RootScan <- "atomic", AllocateColour <- "black"

progressVars == <<phase, scanning, nextField, unscanned, sweepAt>>
tracerVars   == <<marked, grey, progressVars>>
snapshotVars == <<heapVars, touchedFree, tracerVars>>
=============================================================================
