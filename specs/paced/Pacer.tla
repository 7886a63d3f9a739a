-------------------------------- MODULE Pacer -------------------------------
(***************************************************************************)
(* How much an allocation pays.  Sections are those of Siebert,            *)
(* Guaranteeing Non-Disruptiveness and Real-Time Deadlines in an           *)
(* Incremental Garbage Collector (1998).  A unit of progress is one        *)
(* allocated unit, scanned.                                                *)
(***************************************************************************)
EXTENDS Naturals

CONSTANTS
    Pacing,     \* "free-memory" (3), "fixed-ratio" or "time-share" (2), or "growth" (6)
    Ratio,      \* the progress for a unit, under "fixed-ratio"
    ChargeAfter, \* whether f is what is free after the allocation
    MostWork    \* the progress for a unit above which the heap grows, under "growth"

\* 1/f, rounded up.  The paper's memory is continuous.  For whole units, f must be
\* what is left afterwards; and if nothing is, two whole cycles are due.
PerFreeMemory(size, used) ==
    LET left == size - used - (IF ChargeAfter THEN 1 ELSE 0)
    IN  IF left = 0 THEN 2 * size ELSE (size + left - 1) \div left

\* A share of the time is no progress at all for a program that allocates fast enough.
Progress(size, used) ==
    CASE Pacing = "fixed-ratio" -> Ratio
      [] Pacing = "time-share"  -> 0
      [] OTHER                  -> PerFreeMemory(size, used)

RECURSIVE Grown(_, _, _)
Grown(size, used, limit) ==
    IF size = limit \/ (used < size /\ PerFreeMemory(size, used) <= MostWork)
    THEN size ELSE Grown(size + 1, used, limit)

FirstSize(limit) == IF Pacing = "growth" THEN 1 ELSE limit
=============================================================================
