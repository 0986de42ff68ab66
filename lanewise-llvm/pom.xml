<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.lanewise</groupId>
    <artifactId>lanewise</artifactId>
    <version>0.1.0</version>
  </parent>
  <artifactId>lanewise-llvm</artifactId>
  <description>Compiles shaders to machine code with LLVM. Without it they are interpreted.</description>

  <properties>
    <llvm.version>20.1.7-1.5.12</llvm.version>
    <maven.javadoc.skip>true</maven.javadoc.skip>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.lanewise</groupId>
      <artifactId>lanewise-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>org.lwjgl</groupId>
      <artifactId>lwjgl-spvc</artifactId>
      <version>${lwjgl.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <!-- The engine's tests live here, where both of its tiers are. -->
              <useModulePath>false</useModulePath>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <!-- Only LLVM's library is used. It is bound with java.lang.foreign, not through JavaCPP. -->
  <profiles>
    <profile>
      <id>llvm-linux-x86_64</id>
      <activation><os><name>linux</name><arch>amd64</arch></os></activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>llvm</artifactId>
          <version>${llvm.version}</version>
          <classifier>${platform}</classifier>
          <scope>runtime</scope>
          <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>llvm-linux-arm64</id>
      <activation><os><name>linux</name><arch>aarch64</arch></os></activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>llvm</artifactId>
          <version>${llvm.version}</version>
          <classifier>${platform}</classifier>
          <scope>runtime</scope>
          <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
        </dependency>
      </dependencies>
    </profile>
    <profile>
      <id>llvm-macosx</id>
      <activation><os><family>mac</family></os></activation>
      <dependencies>
        <dependency>
          <groupId>org.bytedeco</groupId>
          <artifactId>llvm</artifactId>
          <version>${llvm.version}</version>
          <classifier>${platform}</classifier>
          <scope>runtime</scope>
          <exclusions><exclusion><groupId>*</groupId><artifactId>*</artifactId></exclusion></exclusions>
        </dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
