/** Gathers the evidence on designs, and writes it up. */
@NullMarked
package org.gcverify.cli.report;

import org.jspecify.annotations.NullMarked;
