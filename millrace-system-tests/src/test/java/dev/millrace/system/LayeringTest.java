package dev.millrace.system;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayeringTest {
    /** From the top down; modules in one row do not know each other. */
    private static final List<List<String>> MODULES = Stream.of(
                    "cli", "spark", "media", "desktop", "ffmpeg", "gl", "net", "audio video", "elements")
            .map(row -> List.of(row.split(" ")))
            .toList();

    private static final List<String> CORE =
            List.of("registry", "base", "graph", "message", "query", "event", "node", "memory", "caps", "time", "wait");
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
            .withImportOption(location -> !location.contains("/test/"))
            .importPackages("dev.millrace");

    private static String[] packages(Stream<String> names) {
        return names.map(name -> "dev.millrace." + name + "..").toArray(String[]::new);
    }

    @Test
    void importsPointOnlyDown() {
        List<List<String>> layers =
                Stream.concat(MODULES.stream(), CORE.stream().map(List::of)).toList();
        for (int i = 1; i < layers.size(); i++) {
            for (String own : layers.get(i)) {
                noClasses()
                        .that()
                        .resideInAnyPackage(packages(Stream.of(own)))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(packages(layers.subList(0, i + 1).stream()
                                .flatMap(List::stream)
                                .filter(name -> !name.equals(own))))
                        .allowEmptyShould(true)
                        .check(CLASSES);
            }
        }
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void plugInsUseOnlyWhatIsExported() {
        noClasses()
                .that()
                .resideInAnyPackage(packages(MODULES.stream().flatMap(List::stream)))
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.millrace.internal..")
                .check(CLASSES);
    }

    @Test
    void nativeLibrariesStayInsideTheirModules() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.millrace.ffmpeg..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.bytedeco..")
                .check(CLASSES);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.millrace.gl..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.lwjgl..")
                .check(CLASSES);
    }
}
