/** Reading what users write, and telling them what is wrong with it. */
@NullMarked
package org.gcverify.conformance.input;

import org.jspecify.annotations.NullMarked;
