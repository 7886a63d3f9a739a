/** What the commands print and save. */
@NullMarked
package org.gcverify.cli.output;

import org.jspecify.annotations.NullMarked;
