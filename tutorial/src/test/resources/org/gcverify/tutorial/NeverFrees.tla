----------------------------- MODULE NeverFrees -----------------------------
\* Has every property that is asked of it, since it collects nothing.
EXTENDS Mutator, Sanitizer

CONSTANT Off

Spec == HeapInit /\ touchedFree = FALSE /\ [][(PlainStep \/ UNCHANGED heapVars) /\ UNCHANGED touchedFree]_<<heapVars, touchedFree>>

TypeOK          == HeapTypeOK
CycleTerminates == []<>(~touchedFree)

Abstract == INSTANCE AbstractCollector
RefinesAbstractCollector == Abstract!Spec
=============================================================================
