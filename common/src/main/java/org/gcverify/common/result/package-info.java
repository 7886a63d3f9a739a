/** What an engine is allowed, and what it answers. */
@NullMarked
package org.gcverify.common.result;

import org.jspecify.annotations.NullMarked;
