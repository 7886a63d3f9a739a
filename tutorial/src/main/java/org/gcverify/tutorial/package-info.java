/** The collector of docs/guarded-steps.md. */
@NullMarked
package org.gcverify.tutorial;

import org.jspecify.annotations.NullMarked;
