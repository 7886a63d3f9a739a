/** The built-in collectors, as plugins. Each package ties a folder of specs to one of impl. */
@NullMarked
package org.gcverify.collectors;

import org.jspecify.annotations.NullMarked;
