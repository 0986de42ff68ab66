package dev.lanewise.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.junit.jupiter.api.Test;

/** Packages depend one way only. The test is in this module because it sees all that the command is made of. */
class ArchitectureTest {
    /** Each package, with those below it, may use the ones before it. The empty name is the public API's. */
    private static final List<String> ORDER = List.of(
            "cache",
            "report",
            "device",
            "memory",
            "spirv",
            "rules",
            "ir",
            "image",
            "lower",
            "opt",
            "backend",
            "engine",
            "jit",
            "texture",
            "matrix",
            "transfer",
            "pipeline",
            "raster",
            "mesh",
            "check",
            "sweep",
            "trace",
            "coverage",
            "inputs",
            "",
            "compiler",
            "llvm",
            "source",
            "script",
            "driver",
            "cli");

    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .importPackages("dev.lanewise");

    private static String pattern(String name) {
        return name.isEmpty() ? "dev.lanewise" : "dev.lanewise." + name + "..";
    }

    private static String[] patterns(List<String> names) {
        return names.stream().map(ArchitectureTest::pattern).toArray(String[]::new);
    }

    @Test
    void everyPackageHasItsPlace() {
        Set<String> found = new TreeSet<>();
        for (JavaClass type : CLASSES) {
            String[] parts = type.getPackageName().split("\\.", -1);
            found.add(parts.length > 2 ? parts[2] : "");
        }
        assertEquals(new TreeSet<>(ORDER), found);
    }

    @Test
    void noPackageUsesALaterOne() {
        for (int n = 0; n < ORDER.size() - 1; n++) {
            noClasses()
                    .that()
                    .resideInAPackage(pattern(ORDER.get(n)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(patterns(ORDER.subList(n + 1, ORDER.size())))
                    .check(CLASSES);
        }
    }

    @Test
    void theCoreNeedsOnlyTheJdk() {
        classes()
                .that()
                .resideInAnyPackage(patterns(ORDER.subList(0, ORDER.indexOf("compiler"))))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "dev.lanewise..", "java..", "javax..", "com.sun.management", "org.jspecify.annotations")
                .check(CLASSES);
    }
}
