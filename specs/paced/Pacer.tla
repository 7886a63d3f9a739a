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
    MostWork    \* the progress for a unit above which the heap grows, under "growth"

\* 1/f.  The paper's memory is continuous; whole units round it up.
PerFreeMemory(size, used) == (size + (size - used) - 1) \div (size - used)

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
