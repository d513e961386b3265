<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.posterra</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.posterra.layers</artifactId>
  <description>GeoTools layers and rasters as tables and grids, in a metric frame</description>

  <dependencies>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.predict</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.crs</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.datasyslab</groupId>
      <artifactId>geotools-wrapper</artifactId>
    </dependency>
  </dependencies>
</project>
