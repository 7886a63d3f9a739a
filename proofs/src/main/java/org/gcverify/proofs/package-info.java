/** Proves theorems of TLA+ modules by induction, with Z3. */
@NullMarked
package org.gcverify.proofs;

import org.jspecify.annotations.NullMarked;
