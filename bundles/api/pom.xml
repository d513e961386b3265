<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.posterra</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.posterra.api</artifactId>
  <description>The front door for Java programs</description>

  <dependencies>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.predict</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.fitting</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.families</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.survival</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.terms</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.inla</artifactId>
      <version>${project.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
