<?xml version="1.0" encoding="UTF-8"?>
<!-- Makes the archives that people install. Each feature's pom.xml calls its own target. -->
<project name="packaging">
  <dirname property="features" file="${ant.file.packaging}"/>
  <property name="out" location="${project.build.directory}"/>
  <property name="stamp" value="${project.build.outputTimestamp}"/>

  <!-- The libraries that may be in the jars are the calling module's dependencies and those of features/notices. -->
  <macrodef name="notices">
    <attribute name="to"/>
    <element name="jars" implicit="true"/>
    <sequential>
      <pathconvert property="shipped.jars">
        <jars/>
      </pathconvert>
      <pathconvert property="own.libraries">
        <propertyset>
          <propertyref regex="^[^:]+:[^:]+:jar$"/>
        </propertyset>
      </pathconvert>
      <loadfile property="embedded.libraries" srcfile="${features}/notices/target/libraries.path"/>
      <java classname="org.posterra.notices.Notices" classpath="${features}/notices/target/classes" fork="true" failonerror="true">
        <jvmarg value="-XX:TieredStopAtLevel=1"/>
        <arg file="@{to}"/>
        <arg file="${features}/notices/statements"/>
        <arg file="${settings.localRepository}"/>
        <arg value="${shipped.jars}"/>
        <arg value="${own.libraries}${path.separator}${embedded.libraries}"/>
        <arg file="${features}/notices/target/standard-texts.jar"/>
      </java>
    </sequential>
  </macrodef>

  <!-- No dropped bundle may linger. -->
  <target name="empty">
    <delete dir="${out}/kar"/>
    <delete dir="${out}/source"/>
    <delete dir="${out}/repository"/>
  </target>

  <target name="standalone">
    <property name="top" value="posterra-${project.version}"/>
    <notices to="${out}/THIRD-PARTY-NOTICES.txt">
      <fileset dir="${out}/posterra" includes="**/*.jar"/>
    </notices>
    <fixcrlf srcdir="${features}/standalone/src/dist" includes="posterra.cmd" destdir="${out}" eol="crlf"/>
    <delete file="${out}/${top}.zip"/>
    <zip destfile="${out}/${top}.zip" level="1" modificationtime="${stamp}">
      <zipfileset prefix="${top}" file="${features}/../posterra" filemode="755"/>
      <zipfileset prefix="${top}" dir="${out}" includes="posterra.cmd THIRD-PARTY-NOTICES.txt"/>
      <zipfileset prefix="${top}/lib" dir="${out}/posterra"/>
      <zipfileset prefix="${top}" dir="${features}/.." includes="README.md docs/** examples/**"/>
    </zip>
  </target>

  <target name="geoserver">
    <property name="name" value="posterra-geoserver-${project.version}"/>
    <notices to="${out}/posterra-THIRD-PARTY-NOTICES.txt">
      <fileset file="${out}/${name}.jar"/>
    </notices>
    <delete file="${out}/${name}.zip"/>
    <zip destfile="${out}/${name}.zip" modificationtime="${stamp}">
      <fileset dir="${out}" includes="${name}.jar posterra-THIRD-PARTY-NOTICES.txt"/>
    </zip>
    <delete dir="${out}/lib"/>
    <unzip src="${out}/${name}.zip" dest="${out}/lib"/>
  </target>

  <target name="qgis">
    <property name="zip" location="${out}/posterra-qgis-${project.version}.zip"/>
    <copy file="${features}/qgis/metadata.txt" todir="${out}" overwrite="true">
      <filterset>
        <filter token="VERSION" value="${project.version}"/>
      </filterset>
    </copy>
    <delete file="${zip}"/>
    <zip destfile="${zip}" modificationtime="${stamp}">
      <zipfileset dir="${features}/qgis/src" includes="posterra/*.py"/>
      <zipfileset prefix="posterra" file="${out}/metadata.txt"/>
    </zip>
  </target>

  <target name="karaf">
    <!-- A line of the list is group:artifact:jar[:classifier]:version:scope. The server's bundles are named apart. -->
    <property name="of.server" value="posterra\.server|wrap\.slf4j|felix\.http\."/>
    <loadfile property="all.bundles" srcfile="${out}/bundles.txt">
      <filterchain>
        <linecontains>
          <contains value=":jar:"/>
        </linecontains>
        <tokenfilter>
          <replaceregex pattern="^\s*([^:]+):([^:]+):jar:(?:([a-z]+):)?([^:]+):.*" replace="mvn:\1/\2/\4/jar/\3"/>
          <replaceregex pattern="/jar/$" replace=""/>
          <!-- Karaf then uses a library that it already has, in place of a second copy. -->
          <replaceregex pattern="^mvn:(org\.osgi/|org\.apache\.felix/org\.apache\.felix\.scr|org\.posterra/org\.posterra\.wrap\.slf4j).*"
              replace="    &lt;bundle dependency=&quot;true&quot;&gt;\0&lt;/bundle&gt;"/>
          <replaceregex pattern="^mvn:.*" replace="    &lt;bundle&gt;\0&lt;/bundle&gt;"/>
        </tokenfilter>
      </filterchain>
    </loadfile>
    <loadresource property="process.bundles">
      <propertyresource name="all.bundles"/>
      <filterchain>
        <linecontainsregexp negate="true">
          <regexp pattern="${of.server}"/>
        </linecontainsregexp>
      </filterchain>
    </loadresource>
    <loadresource property="web.bundles">
      <propertyresource name="all.bundles"/>
      <filterchain>
        <linecontainsregexp>
          <regexp pattern="${of.server}"/>
        </linecontainsregexp>
      </filterchain>
    </loadresource>
    <property name="name" value="posterra-karaf-${project.version}"/>
    <copy file="${features}/karaf/features.xml"
        tofile="${out}/kar/repository/org/posterra/posterra-karaf/${project.version}/${name}-features.xml">
      <filterset>
        <filter token="VERSION" value="${project.version}"/>
        <filter token="PROCESS_BUNDLES" value="${process.bundles}"/>
        <filter token="SERVER_BUNDLES" value="${web.bundles}"/>
      </filterset>
    </copy>
    <notices to="${out}/kar/THIRD-PARTY-NOTICES.txt">
      <fileset dir="${out}/kar" includes="**/*.jar"/>
    </notices>
    <delete file="${out}/${name}.kar"/>
    <jar destfile="${out}/${name}.kar" basedir="${out}/kar" includes="*.txt **/*.jar **/*-features.xml" level="1"
        modificationtime="${stamp}"/>
  </target>

  <target name="p2-feature">
    <!-- The feature names our bundles and Declarative Services. p2 adds the libraries that they import. -->
    <pathconvert property="plugins" pathsep="${line.separator}">
      <sort>
        <fileset dir="${out}/source/plugins" includes="org.posterra.* org.apache.felix.scr.jar"
            excludes="org.posterra.server.jar org.posterra.wrap.slf4j.jar"/>
      </sort>
      <chainedmapper>
        <flattenmapper/>
        <globmapper from="*.jar" to="  &lt;plugin id=&quot;*&quot; version=&quot;0.0.0&quot; unpack=&quot;false&quot;/&gt;"/>
      </chainedmapper>
    </pathconvert>
    <loadresource property="osgi.version">
      <string value="${project.version}"/>
      <filterchain>
        <replacestring from="-" to="."/>
      </filterchain>
    </loadresource>
    <property name="feature" location="${out}/source/features/org.posterra"/>
    <copy file="${features}/p2/feature.xml" todir="${feature}">
      <filterset>
        <filter token="VERSION" value="${osgi.version}"/>
        <filter token="PLUGINS" value="${plugins}"/>
      </filterset>
    </copy>
    <notices to="${feature}/THIRD-PARTY-NOTICES.txt">
      <fileset dir="${out}/source/plugins" includes="*.jar"/>
    </notices>
  </target>

  <target name="p2">
    <property name="name" value="posterra-p2-${project.version}"/>
    <copy file="${out}/source/features/org.posterra/THIRD-PARTY-NOTICES.txt" todir="${out}/repository"/>
    <delete file="${out}/${name}.zip"/>
    <zip destfile="${out}/${name}.zip" basedir="${out}/repository" level="1" modificationtime="${stamp}"/>
  </target>
</project>
