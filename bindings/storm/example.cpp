// Storm builds an interval DTMC from the PRISM language, and chainbounds bounds its properties.
//
//   example pumps.prism 'S=? [ "down" ]' 'R{"cost"}max=? [ S ]'
#include <chainbounds/storm.hpp>

#include <storm-parsers/parser/PrismParser.h>
#include <storm/builder/ExplicitModelBuilder.h>
#include <storm/settings/SettingsManager.h>

#include <iostream>

int main(int argc, char **argv) try {
    if (argc < 3) {
        std::cerr << "usage: " << argv[0] << " MODEL PROPERTY...\n";
        return 2;
    }
    storm::settings::initializeAll("example", "example");
    const storm::prism::Program program = storm::parser::PrismParser::parse(argv[1]).substituteConstantsFormulas();
    const storm::builder::BuilderOptions all_rewards_and_labels(true, true);
    const auto built = storm::builder::ExplicitModelBuilder<storm::Interval>(program, all_rewards_and_labels).build();

    const chainbounds::Model model = chainbounds::from_storm(*built);
    for (int index = 2; index < argc; ++index) {
        std::cout << argv[index] << ": " << chainbounds::check(model, argv[index]).bounds() << '\n';
    }
    return 0;
} catch (const std::exception &error) {
    std::cerr << "error: " << error.what() << '\n';
    return 1;
}
