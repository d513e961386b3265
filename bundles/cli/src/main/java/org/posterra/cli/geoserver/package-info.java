/** Publishing through GeoServer's REST API. */
@NullMarked
package org.posterra.cli.geoserver;

import org.jspecify.annotations.NullMarked;
