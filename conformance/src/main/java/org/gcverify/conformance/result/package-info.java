/** What an engine is allowed, and what it answers. */
@NullMarked
package org.gcverify.conformance.result;

import org.jspecify.annotations.NullMarked;
