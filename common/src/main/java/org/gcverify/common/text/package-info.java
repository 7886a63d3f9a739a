/** Outcomes, traces and tables as text for people. */
@NullMarked
package org.gcverify.common.text;

import org.jspecify.annotations.NullMarked;
