/** Has TLC and Z3 check a theorem. */
@NullMarked
package org.gcverify.cli.prove;

import org.jspecify.annotations.NullMarked;
