/** The entry point. */
@NullMarked
package org.gcverify.cli;

import org.jspecify.annotations.NullMarked;
