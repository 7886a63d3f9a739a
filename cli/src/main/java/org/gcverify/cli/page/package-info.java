/** What the report's page draws, worked out for its templates. */
@NullMarked
package org.gcverify.cli.page;

import org.jspecify.annotations.NullMarked;
