# Each source belongs to one stage, the first that has a pattern for it.
#   print, server  the modules, which the program loads when it needs them (modules.hpp)
#   first          the starter, which is all that scripts/snug compiles before it answers a plain job of rectangles
#   later          the rest of the program
# A file in the wrong one of the last two costs only time. The tests in program_test.cpp say if the starter lacks one.
set(stages print server first later)
set(print_sources instances/read/artwork/ instances/read/workbook/ "engine/output/(pdf|print|ticket)/")
set(server_sources engine/web/http/)
set(first_sources
    "instances/job/(artwork|cutting|decimal|job|materials|order_rules|orders|overhangs|rule_check|sides|units|words)[.]"
    instances/job/curves/path_data
    "instances/model/(constraints|fold|guillotine|layout|media|problem|rule_keeper|rules|scales|sums)"
    "instances/read/(artwork_fields|content|conversion|input|job_file|json|reading|rule_file|second_copies|signatures|text_)"
    "instances/read/(benchmarks/cases|benchmarks/formats|files/named_files|files/part_file|lists/)"
    instances/runtime/
    "encodings/formula/(formula|gates|memory|solver|tuning|weighted_sum)"
    "encodings/rectangles/(coordinates|encoding|lemmas|load|non_overlap|order|projection|prover|question|symmetry)"
    "fallback/placers/(best_fit|bins|bit_index|cut_tree|free_space|nest_context|open_nest|pieces|tree_index)"
    "fallback/search/(fewer_nests|greedy|long_nests|offcut|order_search|plainer|ruin|sections|strip_limits|tidy)"
    "hybrid/bounds/(area|bounds|first_bounds|repeats|scales|small_lp|strip_scales|techniques)"
    "hybrid/(columns/|exact/|master/|gangs/suits|runs/suits|smt/repair)"
    "engine/(version|cli/progress|cli/solving_commands|lab/solver_flag)"
    "engine/flags/(advice|arguments|inputs|outputs|parser|terminal|.*_flag)"
    "engine/output/(amounts|csv|escapes|files|formats|order_list|placed_parts|re|summary|svg|.*_text)"
    "engine/output/(cutting/offcuts|cutting/steps|cutting/svg_cuts|drawing/svg_marks)"
    "engine/solve/(auto|centring|driver|explain|methods|re|roster|runner|solve|split|.*_rows)"
    "engine/verify/(adopt|verify[.]|verify_outlines|verify_rules)")
set(later_sources .)
