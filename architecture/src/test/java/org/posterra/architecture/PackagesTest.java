package org.posterra.architecture;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class PackagesTest {
    private static final String[] PLUG_INS =
            below("families", "survival", "terms", "inla", "mcmc", "likelihood", "lattice");

    private static String[] below(String... bundles) {
        return Arrays.stream(bundles).map(name -> "org.posterra." + name + "..").toArray(String[]::new);
    }

    @Test
    void noPackagesFormACycle() {
        slices().matching("org.posterra.(**)").should().beFreeOfCycles().check(Bundles.CLASSES);
    }

    @Test
    void nothingCentralSeesAPlugIn() {
        noClasses()
                .that()
                .resideOutsideOfPackages(PLUG_INS)
                .should()
                .dependOnClassesThat(resideInAnyPackage(PLUG_INS))
                .check(Bundles.CLASSES);
    }

    @Test
    void theStatisticsNeedNoGeoTools() {
        noClasses()
                .that()
                .resideOutsideOfPackages(below("crs", "layers", "process", "formats", "cli", "server"))
                .should()
                .dependOnClassesThat(resideInAnyPackage("org.geotools.."))
                .check(Bundles.CLASSES);
    }
}
