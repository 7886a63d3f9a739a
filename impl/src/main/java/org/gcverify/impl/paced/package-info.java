/**
 * Collection that is paid for at allocation (Siebert), or scheduled by priority (Kaur, chapter 7).
 */
@NullMarked
package org.gcverify.impl.paced;

import org.jspecify.annotations.NullMarked;
