<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.posterra</groupId>
    <artifactId>target-platform</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../target-platform</relativePath>
  </parent>
  <artifactId>estimators</artifactId>
  <packaging>pom</packaging>
  <description>The one list of the estimator bundles that every feature ships</description>

  <dependencies>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.inla</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.mcmc</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.likelihood</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>org.posterra.lattice</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
