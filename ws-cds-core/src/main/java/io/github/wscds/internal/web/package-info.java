/** Honours what Spring MVC, Spring Messaging and Spring Data let a controller declare, and reports what a socket cannot honour. */
@NullMarked
package io.github.wscds.internal.web;

import org.jspecify.annotations.NullMarked;
