package org.posterra.process.fit;

/** An operation whose data are events: places with no value. */
public interface MapsEvents extends DependsOnPlugins {}
