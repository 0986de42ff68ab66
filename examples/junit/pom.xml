<?xml version="1.0" encoding="UTF-8"?>
<!-- After `./build install` in Lanewise's root: `mvn test`, or `mvn test -Dmodules=true` for the module path. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>shader-tests</artifactId>
  <version>1</version>

  <properties>
    <maven.compiler.release>25</maven.compiler.release>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <modules>false</modules>
    <native.access>ALL-UNNAMED</native.access>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.lanewise</groupId>
      <artifactId>lanewise-junit</artifactId>
      <version>0.1.0</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter</artifactId>
      <version>6.1.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-resources-plugin</artifactId>
        <version>3.3.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <useModulePath>${modules}</useModulePath>
          <!-- The shader compiler is native code. -->
          <argLine>--enable-native-access=${native.access}</argLine>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>module-path</id>
      <activation>
        <property>
          <name>modules</name>
          <value>true</value>
        </property>
      </activation>
      <properties>
        <native.access>dev.lanewise.compiler</native.access>
      </properties>
    </profile>
  </profiles>
</project>
