/** Reading what users write, and telling them what is wrong with it. */
@NullMarked
package org.gcverify.common.input;

import org.jspecify.annotations.NullMarked;
