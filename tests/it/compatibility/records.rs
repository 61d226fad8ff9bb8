//! Today's pat updates from the records that a release wrote, in the project `tracked`.

use std::fs;

use super::{World, stored_worlds};
use crate::support::Sandbox;

/// The worlds of the releases that could track a run, each with that project.
fn projects() -> Vec<(World, Sandbox)> {
    let worlds = stored_worlds().filter(|world| world.sandbox.exists("../tracked"));
    let projects = Vec::from_iter(worlds.map(|world| {
        let project = world.sandbox.cd("../tracked");
        (world, project)
    }));
    assert!(!projects.is_empty());
    projects
}

fn replace(project: &Sandbox, file: &str, old: &str, new: &str) {
    let text = project.read(file);
    assert!(text.contains(old), "no {old:?} in {text:?}");
    project.put(file, text.replace(old, new));
}

#[test]
fn a_project_whose_patterns_did_not_change_is_up_to_date() {
    for (_world, project) in projects() {
        let before = project.state();
        for pattern in ["service", "wiring", "team/note", "vault key=hunter2"] {
            project.ok(&format!("update {pattern} --check"));
        }
        assert_eq!(project.state(), before);
    }
}

#[test]
fn a_local_pattern_is_merged_from_its_saved_version_with_the_recorded_answers_and_time() {
    for (_world, project) in projects() {
        replace(&project, "apps/billing.conf", "workers = 2", "workers = 8");
        let template = ".patterns/service/{{name}}.conf";
        replace(&project, template, "timeout = 60", "timeout = {{port}}");
        project
            .env("SOURCE_DATE_EPOCH", "1900000000")
            .ok("update service");
        assert_eq!(
            project.read("apps/billing.conf"),
            "name = billing\nworkers = 8\nsince = 2023\ntags = a;b;\ntimeout = 8080\n"
        );
        project.ok("update service --check");
    }
}

#[test]
fn a_changed_answer_moves_the_recorded_files() {
    for (_world, project) in projects() {
        replace(&project, "apps/billing.conf", "workers = 2", "workers = 8");
        project.ok("update service name=orders");
        assert!(!project.exists("apps/billing.conf"));
        let moved = project.read("apps/orders.conf");
        assert!(moved.starts_with("name = orders\nworkers = 8\n"), "{moved}");
    }
}

#[test]
fn a_remotes_pattern_is_merged_from_its_recorded_commit_with_or_without_the_cache() {
    for has_cache in [true, false] {
        for (world, project) in projects() {
            world.publish_new_versions();
            if !has_cache {
                fs::remove_dir_all(project.path("../pat-home/cache")).unwrap();
            }
            project.put("notes/note.txt", "first\n");
            project.put("notes/run.sh", "echo\nmine\n");
            project.ok("update team/note");
            assert_eq!(project.read("notes/note.txt"), "second\n");
            assert_eq!(project.read("notes/run.sh"), "echo\nmine\n");
        }
    }
}

#[test]
fn a_changed_injection_and_merge_replace_their_old_results() {
    for (_world, project) in projects() {
        let manifest = ".patterns/wiring/pattern.toml";
        replace(&project, manifest, "use {{name}}", "mount {{name}}");
        replace(&project, manifest, "'^1'", "'^2'");
        replace(&project, "routes.txt", "home", "start");
        project.ok("update wiring");
        assert_eq!(project.read("routes.txt"), "# routes\nmount cart\nstart\n");
        assert_eq!(
            project.read("package.json"),
            "{\n  \"dependencies\": {\n    \"own\": \"1\",\n    \"cart\": \"^2\"\n  }\n}\n"
        );
    }
}

#[test]
fn a_password_is_asked_for_again_and_stays_out_of_the_record() {
    for (_world, project) in projects() {
        replace(&project, ".patterns/vault/vault.env", "MODE=a", "MODE=b");
        project.exits(2, "update vault").says("`key`");
        project.ok("update vault key=hunter2");
        assert_eq!(project.read("vault.env"), "KEY=hunter2\n\nMODE=b\n");
        let records = project.cd(".patterns/_applied").state();
        assert!(records.values().all(|record| !record.contains("hunter2")));
    }
}

#[test]
fn undo_takes_back_a_stored_update_and_then_its_tracked_run() {
    for (_world, project) in projects() {
        let records = || project.cd(".patterns/_applied").state().len();
        project.ok("undo");
        assert!(project.read("apps/billing.conf").ends_with("= 30\n"));
        assert_eq!(records(), 4);
        project.ok("undo");
        assert!(!project.exists("apps"));
        assert_eq!(records(), 3);
    }
}
