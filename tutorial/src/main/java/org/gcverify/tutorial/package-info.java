/** The collector of docs/tutorial.md. */
@NullMarked
package org.gcverify.tutorial;

import org.jspecify.annotations.NullMarked;
