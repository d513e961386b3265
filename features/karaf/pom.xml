<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.posterra</groupId>
    <artifactId>target-platform</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../target-platform</relativePath>
  </parent>
  <artifactId>posterra-karaf</artifactId>
  <packaging>pom</packaging>
  <description>A Karaf archive with the features posterra and posterra-server</description>

  <dependencies>
    <dependency>
      <groupId>org.posterra</groupId>
      <artifactId>standalone</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- The standalone feature's bundles, without its launcher and command line. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <configuration>
          <includeScope>runtime</includeScope>
          <excludeArtifactIds>standalone,estimators,org.apache.felix.framework,org.posterra.cli</excludeArtifactIds>
          <excludeGroupIds>org.ejml,org.datasyslab,net.sf.geographiclib</excludeGroupIds>
        </configuration>
        <executions>
          <execution>
            <phase>prepare-package</phase>
            <goals>
              <goal>list</goal>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/bundles.txt</outputFile>
              <outputDirectory>${project.build.directory}/kar/repository</outputDirectory>
              <useRepositoryLayout>true</useRepositoryLayout>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <executions>
          <execution>
            <id>empty</id>
            <phase>initialize</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <ant antfile="${project.basedir}/../packaging.xml" target="empty"/>
              </target>
            </configuration>
          </execution>
          <execution>
            <id>karaf</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <ant antfile="${project.basedir}/../packaging.xml" target="karaf"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
