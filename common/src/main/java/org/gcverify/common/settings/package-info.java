/** What a design file or a command line can choose, and the values chosen. */
@NullMarked
package org.gcverify.common.settings;

import org.jspecify.annotations.NullMarked;
