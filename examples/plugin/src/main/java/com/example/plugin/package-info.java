/** One plug-in of each kind. Each is a {@code @Component} for OSGi, and is listed in {@code META-INF/services} for a class path. */
@NullMarked
package com.example.plugin;

import org.jspecify.annotations.NullMarked;
