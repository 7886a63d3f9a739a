/** Gathers the evidence: which jobs there are, who runs them, and what is kept of them. */
@NullMarked
package org.gcverify.cli.certify;

import org.jspecify.annotations.NullMarked;
