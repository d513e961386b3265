<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.posterra</groupId>
    <artifactId>bundles</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>
  <artifactId>org.posterra.fitting</artifactId>
  <description>Builds a model, chooses what was left open, runs an estimator and checks the result</description>

  <dependencies>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.model</artifactId>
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
  </dependencies>
</project>
