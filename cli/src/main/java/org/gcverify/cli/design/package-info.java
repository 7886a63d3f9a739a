/** Reads designs from files and from the command line. */
@NullMarked
package org.gcverify.cli.design;

import org.jspecify.annotations.NullMarked;
