BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('f4a9b2c7d1e6');
CREATE TABLE "assessments" (
	assessment_id VARCHAR(50) NOT NULL, 
	trace_id VARCHAR(50) NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	assessment_type VARCHAR(20) NOT NULL, 
	value TEXT NOT NULL, 
	error TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	source_type VARCHAR(50) NOT NULL, 
	source_id VARCHAR(250), 
	run_id VARCHAR(32), 
	span_id VARCHAR(50), 
	rationale TEXT, 
	overrides VARCHAR(50), 
	valid BOOLEAN NOT NULL, 
	assessment_metadata TEXT, 
	experiment_id INTEGER, 
	trace_timestamp_ms BIGINT, 
	aggregate_value FLOAT, 
	is_numeric_value BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT assessments_pk PRIMARY KEY (assessment_id), 
	CONSTRAINT fk_assessments_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE budget_policies (
	budget_policy_id VARCHAR(36) NOT NULL, 
	budget_unit VARCHAR(32) NOT NULL, 
	budget_amount FLOAT NOT NULL, 
	duration_unit VARCHAR(32) NOT NULL, 
	duration_value INTEGER NOT NULL, 
	target_scope VARCHAR(32) NOT NULL, 
	budget_action VARCHAR(32) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, target_value VARCHAR(255), 
	CONSTRAINT budget_policies_pk PRIMARY KEY (budget_policy_id)
);
CREATE TABLE "datasets" (
	dataset_uuid VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	digest VARCHAR(36) NOT NULL, 
	dataset_source_type VARCHAR(36) NOT NULL, 
	dataset_source TEXT NOT NULL, 
	dataset_schema TEXT, 
	dataset_profile TEXT, 
	CONSTRAINT dataset_pk PRIMARY KEY (experiment_id, name, digest), 
	CONSTRAINT fk_datasets_experiment_id_experiments FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_bindings (
	endpoint_id VARCHAR(36) NOT NULL, 
	resource_type VARCHAR(50) NOT NULL, 
	resource_id VARCHAR(255) NOT NULL, 
	created_at BIGINT NOT NULL, 
	created_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), display_name VARCHAR(255), 
	CONSTRAINT endpoint_bindings_pk PRIMARY KEY (endpoint_id, resource_type, resource_id), 
	CONSTRAINT fk_endpoint_bindings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE endpoint_model_mappings (
	mapping_id VARCHAR(36) NOT NULL, 
	endpoint_id VARCHAR(36) NOT NULL, 
	model_definition_id VARCHAR(36) NOT NULL, 
	weight FLOAT NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, linkage_type VARCHAR(64) DEFAULT 'PRIMARY' NOT NULL, fallback_order INTEGER, 
	CONSTRAINT endpoint_model_mappings_pk PRIMARY KEY (mapping_id), 
	CONSTRAINT fk_endpoint_model_mappings_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_endpoint_model_mappings_model_definition_id FOREIGN KEY(model_definition_id) REFERENCES model_definitions (model_definition_id)
);
CREATE TABLE endpoint_tags (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	endpoint_id VARCHAR(36) NOT NULL, 
	CONSTRAINT endpoint_tag_pk PRIMARY KEY ("key", endpoint_id), 
	CONSTRAINT fk_endpoint_tags_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE
);
CREATE TABLE "endpoints" (
	endpoint_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	routing_strategy VARCHAR(64), 
	fallback_config_json TEXT, 
	experiment_id INTEGER, 
	usage_tracking BOOLEAN DEFAULT '0' NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT endpoints_pk PRIMARY KEY (endpoint_id), 
	CONSTRAINT fk_endpoints_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE SET NULL, 
	CONSTRAINT uq_endpoints_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE entity_associations (
	association_id VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, 
	created_time BIGINT, 
	CONSTRAINT entity_associations_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE "evaluation_dataset_records" (
	dataset_record_id VARCHAR(36) NOT NULL, 
	dataset_id VARCHAR(36) NOT NULL, 
	inputs JSON NOT NULL, 
	expectations JSON, 
	tags JSON, 
	source JSON, 
	source_id VARCHAR(36), 
	source_type VARCHAR(255), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	input_hash VARCHAR(64) NOT NULL, outputs JSON, 
	CONSTRAINT evaluation_dataset_records_pk PRIMARY KEY (dataset_record_id), 
	CONSTRAINT fk_evaluation_dataset_records_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE, 
	CONSTRAINT unique_dataset_input UNIQUE (dataset_id, input_hash)
);
CREATE TABLE evaluation_dataset_tags (
	dataset_id VARCHAR(36) NOT NULL, 
	"key" VARCHAR(255) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT evaluation_dataset_tags_pk PRIMARY KEY (dataset_id, "key"), 
	CONSTRAINT fk_evaluation_dataset_tags_dataset_id FOREIGN KEY(dataset_id) REFERENCES evaluation_datasets (dataset_id) ON DELETE CASCADE
);
CREATE TABLE "evaluation_datasets" (
	dataset_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	schema TEXT, 
	profile TEXT, 
	digest VARCHAR(64), 
	created_time BIGINT, 
	last_update_time BIGINT, 
	created_by VARCHAR(255), 
	last_updated_by VARCHAR(255), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT evaluation_datasets_pk PRIMARY KEY (dataset_id)
);
CREATE TABLE "experiment_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	experiment_id INTEGER NOT NULL, 
	CONSTRAINT experiment_tag_pk PRIMARY KEY ("key", experiment_id), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',1);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.slaprp_by_instance','{"name": "Methods by instance", "createdAt": 0, "state": "{\"selectedColumns\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnOrder\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnWidths\": {\"params.`instance`\": 220, \"tags.`status`\": 95, \"metrics.`objective`\": 95, \"metrics.`gap`\": 80, \"metrics.`seconds`\": 95, \"metrics.`bound`\": 85, \"metrics.`nodes`\": 85, \"tags.`method`\": 150, \"params.`policy`\": 100}, \"orderByKey\": \"params.`instance`\", \"orderByAsc\": true, \"groupBy\": {\"aggregateFunction\": \"average\", \"groupByKeys\": [{\"mode\": \"param\", \"groupByData\": \"policy\"}]}}"}',1);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.slaprp_by_method','{"name": "Means by method", "createdAt": 0, "state": "{\"selectedColumns\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnOrder\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnWidths\": {\"params.`instance`\": 220, \"tags.`status`\": 95, \"metrics.`objective`\": 95, \"metrics.`gap`\": 80, \"metrics.`seconds`\": 95, \"metrics.`bound`\": 85, \"metrics.`nodes`\": 85, \"tags.`method`\": 150, \"params.`policy`\": 100}, \"orderByKey\": \"params.`instance`\", \"orderByAsc\": true, \"groupBy\": {\"aggregateFunction\": \"average\", \"groupByKeys\": [{\"mode\": \"tag\", \"groupByData\": \"method\"}]}}"}',1);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',2);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.slaprp_by_instance','{"name": "Methods by instance", "createdAt": 0, "state": "{\"selectedColumns\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnOrder\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnWidths\": {\"params.`instance`\": 220, \"tags.`status`\": 95, \"metrics.`objective`\": 95, \"metrics.`gap`\": 80, \"metrics.`seconds`\": 95, \"metrics.`bound`\": 85, \"metrics.`nodes`\": 85, \"tags.`method`\": 150, \"params.`policy`\": 100}, \"orderByKey\": \"params.`instance`\", \"orderByAsc\": true, \"groupBy\": {\"aggregateFunction\": \"average\", \"groupByKeys\": [{\"mode\": \"param\", \"groupByData\": \"policy\"}]}}"}',2);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.slaprp_by_method','{"name": "Means by method", "createdAt": 0, "state": "{\"selectedColumns\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnOrder\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnWidths\": {\"params.`instance`\": 220, \"tags.`status`\": 95, \"metrics.`objective`\": 95, \"metrics.`gap`\": 80, \"metrics.`seconds`\": 95, \"metrics.`bound`\": 85, \"metrics.`nodes`\": 85, \"tags.`method`\": 150, \"params.`policy`\": 100}, \"orderByKey\": \"params.`instance`\", \"orderByAsc\": true, \"groupBy\": {\"aggregateFunction\": \"average\", \"groupByKeys\": [{\"mode\": \"tag\", \"groupByData\": \"method\"}]}}"}',2);
INSERT INTO "experiment_tags" VALUES('mlflow.experimentKind','custom_model_development',3);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.slaprp_by_instance','{"name": "Methods by instance", "createdAt": 0, "state": "{\"selectedColumns\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnOrder\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnWidths\": {\"params.`instance`\": 220, \"tags.`status`\": 95, \"metrics.`objective`\": 95, \"metrics.`gap`\": 80, \"metrics.`seconds`\": 95, \"metrics.`bound`\": 85, \"metrics.`nodes`\": 85, \"tags.`method`\": 150, \"params.`policy`\": 100}, \"orderByKey\": \"params.`instance`\", \"orderByAsc\": true, \"groupBy\": {\"aggregateFunction\": \"average\", \"groupByKeys\": [{\"mode\": \"param\", \"groupByData\": \"policy\"}]}}"}',3);
INSERT INTO "experiment_tags" VALUES('mlflow.sharedViewState.slaprp_by_method','{"name": "Means by method", "createdAt": 0, "state": "{\"selectedColumns\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnOrder\": [\"params.`instance`\", \"tags.`status`\", \"metrics.`objective`\", \"metrics.`gap`\", \"metrics.`seconds`\", \"metrics.`bound`\", \"metrics.`nodes`\", \"tags.`method`\", \"params.`policy`\"], \"columnWidths\": {\"params.`instance`\": 220, \"tags.`status`\": 95, \"metrics.`objective`\": 95, \"metrics.`gap`\": 80, \"metrics.`seconds`\": 95, \"metrics.`bound`\": 85, \"metrics.`nodes`\": 85, \"tags.`method`\": 150, \"params.`policy`\": 100}, \"orderByKey\": \"params.`instance`\", \"orderByAsc\": true, \"groupBy\": {\"aggregateFunction\": \"average\", \"groupByKeys\": [{\"mode\": \"tag\", \"groupByData\": \"method\"}]}}"}',3);
CREATE TABLE "experiments" (
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	artifact_location VARCHAR(256), 
	lifecycle_stage VARCHAR(32), 
	creation_time BIGINT, 
	last_update_time BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT experiment_pk PRIMARY KEY (experiment_id), 
	CONSTRAINT experiments_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT uq_experiments_workspace_name UNIQUE (workspace, name)
);
INSERT INTO "experiments" VALUES(0,'Default','/WORKING_FOLDER/mlruns/0','active',1798206416690,1798206416690,'default');
INSERT INTO "experiments" VALUES(1,'slaprp','file:///WORKING_FOLDER/mlartifacts','active',1798206416775,1798206416775,'default');
INSERT INTO "experiments" VALUES(2,'slaprp-tuning','file:///WORKING_FOLDER/mlartifacts','active',1798206457958,1798206457958,'default');
INSERT INTO "experiments" VALUES(3,'other','file:///WORKING_FOLDER/mlartifacts','active',1798206474629,1798206474629,'default');
CREATE TABLE guardrail_configs (
	endpoint_id VARCHAR(36) NOT NULL, 
	guardrail_id VARCHAR(36) NOT NULL, 
	execution_order INTEGER, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrail_configs_pk PRIMARY KEY (endpoint_id, guardrail_id), 
	CONSTRAINT fk_guardrail_configs_endpoint_id FOREIGN KEY(endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE CASCADE, 
	CONSTRAINT fk_guardrail_configs_guardrail_id FOREIGN KEY(guardrail_id) REFERENCES guardrails (guardrail_id) ON DELETE CASCADE
);
CREATE TABLE guardrails (
	guardrail_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	stage VARCHAR(32) NOT NULL, 
	action VARCHAR(32) NOT NULL, 
	action_endpoint_id VARCHAR(36), 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT guardrails_pk PRIMARY KEY (guardrail_id), 
	CONSTRAINT fk_guardrails_scorer_version FOREIGN KEY(scorer_id, scorer_version) REFERENCES scorer_versions (scorer_id, scorer_version), 
	CONSTRAINT fk_guardrails_action_endpoint_id FOREIGN KEY(action_endpoint_id) REFERENCES endpoints (endpoint_id) ON DELETE SET NULL
);
CREATE TABLE input_tags (
	input_uuid VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	value VARCHAR(500) NOT NULL, 
	CONSTRAINT input_tags_pk PRIMARY KEY (input_uuid, name)
);
CREATE TABLE inputs (
	input_uuid VARCHAR(36) NOT NULL, 
	source_type VARCHAR(36) NOT NULL, 
	source_id VARCHAR(36) NOT NULL, 
	destination_type VARCHAR(36) NOT NULL, 
	destination_id VARCHAR(36) NOT NULL, step BIGINT DEFAULT '0' NOT NULL, 
	CONSTRAINT inputs_pk PRIMARY KEY (source_type, source_id, destination_type, destination_id)
);
CREATE TABLE issue_categories (
	issue_id VARCHAR(36) NOT NULL, 
	category_hash VARCHAR(64) NOT NULL, 
	category TEXT NOT NULL, 
	CONSTRAINT issue_categories_pk PRIMARY KEY (issue_id, category_hash), 
	CONSTRAINT fk_issue_categories_issue_id FOREIGN KEY(issue_id) REFERENCES issues (issue_id) ON DELETE CASCADE
);
CREATE TABLE issues (
	issue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	description TEXT NOT NULL, 
	status VARCHAR(50) NOT NULL, 
	severity VARCHAR(50), 
	root_causes TEXT, 
	source_run_id VARCHAR(32), 
	categories TEXT, 
	created_timestamp BIGINT NOT NULL, 
	last_updated_timestamp BIGINT NOT NULL, 
	created_by VARCHAR(255), last_seen_timestamp BIGINT, last_updated_by VARCHAR(255), metadata TEXT, 
	CONSTRAINT issues_pk PRIMARY KEY (issue_id), 
	CONSTRAINT fk_issues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT fk_issues_source_run_id FOREIGN KEY(source_run_id) REFERENCES runs (run_uuid) ON DELETE SET NULL
);
CREATE TABLE job_locks (
	lock_key VARCHAR(255) NOT NULL, 
	job_id VARCHAR(36) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	CONSTRAINT job_locks_pk PRIMARY KEY (lock_key), 
	CONSTRAINT fk_job_locks_job_id FOREIGN KEY(job_id) REFERENCES jobs (id) ON DELETE CASCADE
);
CREATE TABLE "jobs" (
	id VARCHAR(36) NOT NULL, 
	creation_time BIGINT NOT NULL, 
	job_name VARCHAR(500) NOT NULL, 
	params TEXT NOT NULL, 
	timeout FLOAT, 
	status INTEGER NOT NULL, 
	result TEXT, 
	retry_count INTEGER NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, status_details JSON, creator VARCHAR(255), executor_backend VARCHAR(255), lease_expires_at BIGINT, status_message TEXT, progress JSON, progress_updated_at BIGINT, token_hash VARCHAR(64), scoped_permissions JSON, next_attempt_at BIGINT, 
	CONSTRAINT jobs_pk PRIMARY KEY (id)
);
CREATE TABLE label_schemas (
	schema_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	type VARCHAR(16) NOT NULL, 
	instruction TEXT, 
	enable_comment BOOLEAN DEFAULT '0' NOT NULL, 
	input_type VARCHAR(32) NOT NULL, 
	input_config TEXT NOT NULL, 
	created_by VARCHAR(255), 
	created_time BIGINT NOT NULL, 
	last_update_time BIGINT NOT NULL, 
	is_default BOOLEAN DEFAULT 0 NOT NULL, 
	CONSTRAINT label_schemas_pk PRIMARY KEY (schema_id), 
	CONSTRAINT fk_label_schemas_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_label_schemas_exp_name UNIQUE (experiment_id, name)
);
CREATE TABLE "latest_metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT, 
	step BIGINT NOT NULL, 
	is_nan BOOLEAN NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT latest_metric_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('root_bound',1.84357758844565218225e+01,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('seconds',1.31928746999392387806e-01,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.123,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',175.2,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.017,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('seconds_pricing',0.081,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.034,1798206417681,132,0,'22fe2872f95a4327b188ececf7255471');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('root_bound',1.99999995199999887063e+01,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('cuts',17.0,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('seconds',2.49070229997414571698e-02,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.015,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',184.2,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.004,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('seconds_lp',0.009,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('seconds_pricing',0.001,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('seconds_separation',0.002,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.009,1798206418371,25,0,'71cc1ff90f884745adb0edab13131fba');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('root_bound',1.83015915373845317049e+01,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('seconds',1.81018479997874237596e-02,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.015,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',193.6,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.009,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('seconds_listing',0.003,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('seconds_bound',0.004,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.003,1798206418511,18,0,'d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('root_bound',20.0,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('seconds',3.63515439998991496395e-02,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.027,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',199.1,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.012,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('seconds_ascent',0.007,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('seconds_pricing',0.004,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.014,1798206418666,36,0,'1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('root_bound',1.80203806579150267452e+01,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('nodes',3.0,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('seconds',3.83580400299979373812e+00,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',3.353,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',424.9,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.089,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('seconds_building',0.103,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('seconds_scip',3.638,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.006,1798206422718,3836,0,'6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('seconds',3.53849619999891729094e-01,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.331,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',211.3,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.35,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.004,1798206423133,354,0,'f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('root_bound',1.83015915373845317049e+01,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('seconds',2.58381859998735308181e-02,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.01,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',211.3,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.021,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('seconds_listing',0.001,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('seconds_bound',0.0,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.003,1798206423198,26,0,'1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "latest_metrics" VALUES('bound',1.99999994399997333971e+01,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('root_bound',1.99999994399997333971e+01,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('cuts',11.0,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('seconds',1.06867320000674226321e-02,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.01,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',211.4,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('seconds_lp',0.004,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('seconds_pricing',0.002,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('seconds_separation',0.0,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.005,1798206423238,11,0,'9365889b927d430493fe98f8cedac438');
INSERT INTO "latest_metrics" VALUES('objective',28.0,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('seconds',5.96873739998500241199e-02,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.058,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',80.2,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.06,1798206424373,60,0,'3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "latest_metrics" VALUES('objective',34.0,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('seconds',1.55658299997867288766e-02,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.018,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',79.9,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('seconds_program',0.013,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.002,1798206431241,16,0,'3849358921684206895177e2baeeae1a');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('root_bound',1.8043134409663707629e+01,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('seconds',1.0858919900033470185e-01,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.104,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',175.7,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.015,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('seconds_pricing',0.068,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.026,1798206438115,109,0,'6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "latest_metrics" VALUES('objective',20.0,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('bound',20.0,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('root_bound',1.83015915373845317049e+01,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('seconds',2.87225360000320506514e-02,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.016,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',186.0,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.009,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('seconds_listing',0.008,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('seconds_bound',0.005,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.007,1798206438616,29,0,'5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "latest_metrics" VALUES('objective',16.0,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('bound',16.0,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('seconds',9.57977999996728613041e-03,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.011,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',176.5,1798206445479,10,0,'4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "latest_metrics" VALUES('objective',16.0,1798206445640,1,0,'056f363b2e57470e81f9454d290cf230');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206445640,1,0,'056f363b2e57470e81f9454d290cf230');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206445640,1,0,'056f363b2e57470e81f9454d290cf230');
INSERT INTO "latest_metrics" VALUES('seconds',1.34967700000743207056e-03,1798206445640,1,0,'056f363b2e57470e81f9454d290cf230');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.002,1798206445640,1,0,'056f363b2e57470e81f9454d290cf230');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',176.5,1798206445640,1,0,'056f363b2e57470e81f9454d290cf230');
INSERT INTO "latest_metrics" VALUES('objective',16.0,1798206452381,1,0,'2d078849ac594fb0a51326d682238741');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206452381,1,0,'2d078849ac594fb0a51326d682238741');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206452381,1,0,'2d078849ac594fb0a51326d682238741');
INSERT INTO "latest_metrics" VALUES('seconds',8.3380199998828175012e-04,1798206452381,1,0,'2d078849ac594fb0a51326d682238741');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.002,1798206452381,1,0,'2d078849ac594fb0a51326d682238741');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',159.4,1798206452381,1,0,'2d078849ac594fb0a51326d682238741');
INSERT INTO "latest_metrics" VALUES('objective',30.0,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('seconds',5.85598119998849142575e-02,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.057,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',80.2,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.059,1798206459043,59,0,'aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "latest_metrics" VALUES('objective',36.0,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('seconds',0.00547447100007048,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.009,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',80.1,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.005,1798206459308,5,0,'58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "latest_metrics" VALUES('objective',28.0,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('seconds',6.34735440000895323464e-02,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.068,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',80.2,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.063,1798206459572,63,0,'b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "latest_metrics" VALUES('score',1.99999999999999964472e+01,1798206459816,1,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('best_score',0.0,1798206459816,1,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_compared',1.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_proved',0.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_gap',100.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_excess',0.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_time',6.34735440000895323464e-02,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_failed',0.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_refused',0.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('test_defaults_late',0.0,1798206459816,0,0,'3349fc93265b488c92aac00baf1723e2');
INSERT INTO "latest_metrics" VALUES('objective',89.0,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('bound',89.0,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('root_bound',89.0,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('nodes',0.0,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('seconds',1.74736920000668760621e-02,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.018,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',141.6,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('seconds_tables',0.001,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.016,1798206467316,18,0,'83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "latest_metrics" VALUES('seconds',0.0,1798206467548,0,0,'6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.0,1798206467548,0,0,'6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',149.0,1798206467548,0,0,'6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "latest_metrics" VALUES('objective',13.0,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('bound',13.0,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('gap',0.0,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('root_bound',12.99999974,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('nodes',1.0,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('cuts',0.0,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('seconds',1.32232807999798751552e-01,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('cpu_seconds',0.127,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('peak_megabytes',158.9,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('seconds_heuristic',0.016,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('seconds_pricing',0.083,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "latest_metrics" VALUES('seconds_python',0.033,1798206476074,132,0,'bb7600a07f604e3f90b610b9a6349e2f');
CREATE TABLE logged_model_metrics (
	model_id VARCHAR(36) NOT NULL, 
	metric_name VARCHAR(500) NOT NULL, 
	metric_timestamp_ms BIGINT NOT NULL, 
	metric_step BIGINT NOT NULL, 
	metric_value FLOAT, 
	experiment_id INTEGER NOT NULL, 
	run_id VARCHAR(32) NOT NULL, 
	dataset_uuid VARCHAR(36), 
	dataset_name VARCHAR(500), 
	dataset_digest VARCHAR(36), 
	CONSTRAINT logged_model_metrics_pk PRIMARY KEY (model_id, metric_name, metric_timestamp_ms, metric_step, run_id), 
	CONSTRAINT fk_logged_model_metrics_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_metrics_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE, 
	CONSTRAINT fk_logged_model_metrics_run_id FOREIGN KEY(run_id) REFERENCES runs (run_uuid) ON DELETE CASCADE
);
CREATE TABLE logged_model_params (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	param_key VARCHAR(255) NOT NULL, 
	param_value TEXT NOT NULL, 
	CONSTRAINT logged_model_params_pk PRIMARY KEY (model_id, param_key), 
	CONSTRAINT fk_logged_model_params_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_params_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_model_tags (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	tag_key VARCHAR(255) NOT NULL, 
	tag_value TEXT NOT NULL, 
	CONSTRAINT logged_model_tags_pk PRIMARY KEY (model_id, tag_key), 
	CONSTRAINT fk_logged_model_tags_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_logged_model_tags_model_id FOREIGN KEY(model_id) REFERENCES logged_models (model_id) ON DELETE CASCADE
);
CREATE TABLE logged_models (
	model_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(500) NOT NULL, 
	artifact_location VARCHAR(1000) NOT NULL, 
	creation_timestamp_ms BIGINT NOT NULL, 
	last_updated_timestamp_ms BIGINT NOT NULL, 
	status INTEGER NOT NULL, 
	lifecycle_stage VARCHAR(32), 
	model_type VARCHAR(500), 
	source_run_id VARCHAR(32), 
	status_message VARCHAR(1000), 
	CONSTRAINT logged_models_pk PRIMARY KEY (model_id), 
	CONSTRAINT logged_models_lifecycle_stage_check CHECK (lifecycle_stage IN ('active', 'deleted')), 
	CONSTRAINT fk_logged_models_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE mcp_access_endpoints (
	id VARCHAR(36) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	server_name VARCHAR(256) NOT NULL, 
	server_version VARCHAR(128), 
	server_alias VARCHAR(256), 
	url VARCHAR(2048) NOT NULL, 
	transport_type VARCHAR(32) DEFAULT 'streamable-http' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_access_endpoints_pk PRIMARY KEY (id), 
	CONSTRAINT mcp_access_endpoints_server_fkey FOREIGN KEY(workspace, server_name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	CONSTRAINT mcp_server_aliases_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT mcp_server_aliases_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_tags_pk PRIMARY KEY (workspace, name, "key"), 
	CONSTRAINT mcp_server_tags_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	CONSTRAINT mcp_server_version_tags_pk PRIMARY KEY (workspace, name, version, "key"), 
	CONSTRAINT mcp_server_version_tags_version_fkey FOREIGN KEY(workspace, name, version) REFERENCES mcp_server_versions (workspace, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_server_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	version VARCHAR(128) NOT NULL, 
	version_major INTEGER NOT NULL, 
	version_minor INTEGER NOT NULL, 
	version_patch INTEGER NOT NULL, 
	version_prerelease_sort_key VARCHAR(512) NOT NULL, 
	server_json JSON NOT NULL, 
	status VARCHAR(20) DEFAULT 'draft' NOT NULL, 
	tools JSON, 
	source VARCHAR(512), 
	connect_options JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_server_versions_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT mcp_server_versions_server_fkey FOREIGN KEY(workspace, name) REFERENCES mcp_servers (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE mcp_servers (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	display_name VARCHAR(256), 
	description TEXT, 
	icons JSON, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT mcp_servers_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE "metrics" (
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT NOT NULL, 
	timestamp BIGINT NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	step BIGINT DEFAULT '0' NOT NULL, 
	is_nan BOOLEAN DEFAULT '0' NOT NULL, 
	CONSTRAINT metric_pk PRIMARY KEY ("key", timestamp, step, run_uuid, value, is_nan), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid), 
	CHECK (is_nan IN (0, 1))
);
INSERT INTO "metrics" VALUES('objective',28.0,1798206417564,'22fe2872f95a4327b188ececf7255471',15,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206417578,'22fe2872f95a4327b188ececf7255471',29,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206417578,'22fe2872f95a4327b188ececf7255471',29,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206417578,'22fe2872f95a4327b188ececf7255471',29,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206417589,'22fe2872f95a4327b188ececf7255471',40,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206417589,'22fe2872f95a4327b188ececf7255471',40,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206417589,'22fe2872f95a4327b188ececf7255471',40,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206417678,'22fe2872f95a4327b188ececf7255471',129,0);
INSERT INTO "metrics" VALUES('bound',18.0,1798206417678,'22fe2872f95a4327b188ececf7255471',129,0);
INSERT INTO "metrics" VALUES('gap',10.0,1798206417678,'22fe2872f95a4327b188ececf7255471',129,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206417680,'22fe2872f95a4327b188ececf7255471',131,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206417680,'22fe2872f95a4327b188ececf7255471',131,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206417680,'22fe2872f95a4327b188ececf7255471',131,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('root_bound',1.84357758844565218225e+01,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('seconds',1.31928746999392387806e-01,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.123,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('peak_megabytes',175.2,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.017,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('seconds_pricing',0.081,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('seconds_python',0.034,1798206417681,'22fe2872f95a4327b188ececf7255471',132,0);
INSERT INTO "metrics" VALUES('objective',34.0,1798206418347,'71cc1ff90f884745adb0edab13131fba',1,0);
INSERT INTO "metrics" VALUES('objective',24.0,1798206418351,'71cc1ff90f884745adb0edab13131fba',5,0);
INSERT INTO "metrics" VALUES('objective',24.0,1798206418357,'71cc1ff90f884745adb0edab13131fba',11,0);
INSERT INTO "metrics" VALUES('bound',0.0,1798206418357,'71cc1ff90f884745adb0edab13131fba',11,0);
INSERT INTO "metrics" VALUES('gap',100.0,1798206418357,'71cc1ff90f884745adb0edab13131fba',11,0);
INSERT INTO "metrics" VALUES('objective',24.0,1798206418359,'71cc1ff90f884745adb0edab13131fba',13,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418359,'71cc1ff90f884745adb0edab13131fba',13,0);
INSERT INTO "metrics" VALUES('gap',3.33333333333333357026e+01,1798206418359,'71cc1ff90f884745adb0edab13131fba',13,0);
INSERT INTO "metrics" VALUES('objective',24.0,1798206418365,'71cc1ff90f884745adb0edab13131fba',19,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418365,'71cc1ff90f884745adb0edab13131fba',19,0);
INSERT INTO "metrics" VALUES('gap',1.66666666666666678513e+01,1798206418365,'71cc1ff90f884745adb0edab13131fba',19,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418370,'71cc1ff90f884745adb0edab13131fba',24,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418370,'71cc1ff90f884745adb0edab13131fba',24,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206418370,'71cc1ff90f884745adb0edab13131fba',24,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('root_bound',1.99999995199999887063e+01,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('cuts',17.0,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('seconds',2.49070229997414571698e-02,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.015,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('peak_megabytes',184.2,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.004,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('seconds_lp',0.009,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('seconds_pricing',0.001,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('seconds_separation',0.002,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('seconds_python',0.009,1798206418371,'71cc1ff90f884745adb0edab13131fba',25,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206418494,'d6dcc49a429040d2be91a2df90dcda61',1,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206418495,'d6dcc49a429040d2be91a2df90dcda61',2,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418495,'d6dcc49a429040d2be91a2df90dcda61',2,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206418495,'d6dcc49a429040d2be91a2df90dcda61',2,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418500,'d6dcc49a429040d2be91a2df90dcda61',7,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418500,'d6dcc49a429040d2be91a2df90dcda61',7,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206418500,'d6dcc49a429040d2be91a2df90dcda61',7,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418510,'d6dcc49a429040d2be91a2df90dcda61',17,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418510,'d6dcc49a429040d2be91a2df90dcda61',17,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206418510,'d6dcc49a429040d2be91a2df90dcda61',17,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('root_bound',1.83015915373845317049e+01,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('seconds',1.81018479997874237596e-02,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.015,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('peak_megabytes',193.6,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.009,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('seconds_listing',0.003,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('seconds_bound',0.004,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('seconds_python',0.003,1798206418511,'d6dcc49a429040d2be91a2df90dcda61',18,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206418632,'1006a7694e3e414ba99bb3a680a8dc08',2,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206418633,'1006a7694e3e414ba99bb3a680a8dc08',3,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418633,'1006a7694e3e414ba99bb3a680a8dc08',3,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206418633,'1006a7694e3e414ba99bb3a680a8dc08',3,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418634,'1006a7694e3e414ba99bb3a680a8dc08',4,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418634,'1006a7694e3e414ba99bb3a680a8dc08',4,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206418634,'1006a7694e3e414ba99bb3a680a8dc08',4,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418665,'1006a7694e3e414ba99bb3a680a8dc08',35,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418665,'1006a7694e3e414ba99bb3a680a8dc08',35,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206418665,'1006a7694e3e414ba99bb3a680a8dc08',35,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('root_bound',20.0,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('seconds',3.63515439998991496395e-02,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.027,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('peak_megabytes',199.1,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.012,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('seconds_ascent',0.007,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('seconds_pricing',0.004,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('seconds_python',0.014,1798206418666,'1006a7694e3e414ba99bb3a680a8dc08',36,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206418884,'6341393ad3eb4aa694de7ea5d0705670',2,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206418886,'6341393ad3eb4aa694de7ea5d0705670',4,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418886,'6341393ad3eb4aa694de7ea5d0705670',4,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206418886,'6341393ad3eb4aa694de7ea5d0705670',4,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206418888,'6341393ad3eb4aa694de7ea5d0705670',6,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206418888,'6341393ad3eb4aa694de7ea5d0705670',6,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206418888,'6341393ad3eb4aa694de7ea5d0705670',6,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206420154,'6341393ad3eb4aa694de7ea5d0705670',1272,0);
INSERT INTO "metrics" VALUES('bound',18.0,1798206420154,'6341393ad3eb4aa694de7ea5d0705670',1272,0);
INSERT INTO "metrics" VALUES('gap',10.0,1798206420154,'6341393ad3eb4aa694de7ea5d0705670',1272,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206422704,'6341393ad3eb4aa694de7ea5d0705670',3822,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206422704,'6341393ad3eb4aa694de7ea5d0705670',3822,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206422704,'6341393ad3eb4aa694de7ea5d0705670',3822,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('root_bound',1.80203806579150267452e+01,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('nodes',3.0,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('seconds',3.83580400299979373812e+00,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('cpu_seconds',3.353,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('peak_megabytes',424.9,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.089,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('seconds_building',0.103,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('seconds_scip',3.638,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('seconds_python',0.006,1798206422718,'6341393ad3eb4aa694de7ea5d0705670',3836,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206422780,'f5c00dfe91c54201bf07d4a25abba9cb',1,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206422789,'f5c00dfe91c54201bf07d4a25abba9cb',10,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('seconds',3.53849619999891729094e-01,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.331,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('peak_megabytes',211.3,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.35,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('seconds_python',0.004,1798206423133,'f5c00dfe91c54201bf07d4a25abba9cb',354,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206423174,'1adfad4bf09542a9835a91d73b97be6a',2,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206423175,'1adfad4bf09542a9835a91d73b97be6a',3,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206423175,'1adfad4bf09542a9835a91d73b97be6a',3,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206423175,'1adfad4bf09542a9835a91d73b97be6a',3,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206423185,'1adfad4bf09542a9835a91d73b97be6a',13,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206423185,'1adfad4bf09542a9835a91d73b97be6a',13,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206423185,'1adfad4bf09542a9835a91d73b97be6a',13,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206423197,'1adfad4bf09542a9835a91d73b97be6a',25,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206423197,'1adfad4bf09542a9835a91d73b97be6a',25,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206423197,'1adfad4bf09542a9835a91d73b97be6a',25,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('root_bound',1.83015915373845317049e+01,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('seconds',2.58381859998735308181e-02,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.01,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('peak_megabytes',211.3,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.021,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('seconds_listing',0.001,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('seconds_bound',0.0,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('seconds_python',0.003,1798206423198,'1adfad4bf09542a9835a91d73b97be6a',26,0);
INSERT INTO "metrics" VALUES('bound',1.99999994399997333971e+01,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('root_bound',1.99999994399997333971e+01,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('cuts',11.0,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('seconds',1.06867320000674226321e-02,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.01,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('peak_megabytes',211.4,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('seconds_lp',0.004,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('seconds_pricing',0.002,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('seconds_separation',0.0,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('seconds_python',0.005,1798206423238,'9365889b927d430493fe98f8cedac438',11,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206424372,'3135e9df417c4d0f86d955eed6409d23',59,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('seconds',5.96873739998500241199e-02,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.058,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('peak_megabytes',80.2,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('seconds_python',0.06,1798206424373,'3135e9df417c4d0f86d955eed6409d23',60,0);
INSERT INTO "metrics" VALUES('objective',34.0,1798206431238,'3849358921684206895177e2baeeae1a',13,0);
INSERT INTO "metrics" VALUES('objective',34.0,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('seconds',1.55658299997867288766e-02,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.018,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('peak_megabytes',79.9,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('seconds_program',0.013,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('seconds_python',0.002,1798206431241,'3849358921684206895177e2baeeae1a',16,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206438021,'6c50afd132764dcc975fe166ba66af2d',15,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206438028,'6c50afd132764dcc975fe166ba66af2d',22,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206438028,'6c50afd132764dcc975fe166ba66af2d',22,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206438028,'6c50afd132764dcc975fe166ba66af2d',22,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438037,'6c50afd132764dcc975fe166ba66af2d',31,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206438037,'6c50afd132764dcc975fe166ba66af2d',31,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206438037,'6c50afd132764dcc975fe166ba66af2d',31,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438113,'6c50afd132764dcc975fe166ba66af2d',107,0);
INSERT INTO "metrics" VALUES('bound',18.0,1798206438113,'6c50afd132764dcc975fe166ba66af2d',107,0);
INSERT INTO "metrics" VALUES('gap',10.0,1798206438113,'6c50afd132764dcc975fe166ba66af2d',107,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438114,'6c50afd132764dcc975fe166ba66af2d',108,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206438114,'6c50afd132764dcc975fe166ba66af2d',108,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206438114,'6c50afd132764dcc975fe166ba66af2d',108,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('root_bound',1.8043134409663707629e+01,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('seconds',1.0858919900033470185e-01,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.104,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('peak_megabytes',175.7,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.015,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('seconds_pricing',0.068,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('seconds_python',0.026,1798206438115,'6c50afd132764dcc975fe166ba66af2d',109,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206438592,'5c1b9e56b1c0425b9f3fc22c46951a4c',5,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206438593,'5c1b9e56b1c0425b9f3fc22c46951a4c',6,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206438593,'5c1b9e56b1c0425b9f3fc22c46951a4c',6,0);
INSERT INTO "metrics" VALUES('gap',4.28571428571428540959e+01,1798206438593,'5c1b9e56b1c0425b9f3fc22c46951a4c',6,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438595,'5c1b9e56b1c0425b9f3fc22c46951a4c',8,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206438595,'5c1b9e56b1c0425b9f3fc22c46951a4c',8,0);
INSERT INTO "metrics" VALUES('gap',20.0,1798206438595,'5c1b9e56b1c0425b9f3fc22c46951a4c',8,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438615,'5c1b9e56b1c0425b9f3fc22c46951a4c',28,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206438615,'5c1b9e56b1c0425b9f3fc22c46951a4c',28,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206438615,'5c1b9e56b1c0425b9f3fc22c46951a4c',28,0);
INSERT INTO "metrics" VALUES('objective',20.0,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('bound',20.0,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('root_bound',1.83015915373845317049e+01,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('seconds',2.87225360000320506514e-02,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.016,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('peak_megabytes',186.0,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.009,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('seconds_listing',0.008,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('seconds_bound',0.005,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('seconds_python',0.007,1798206438616,'5c1b9e56b1c0425b9f3fc22c46951a4c',29,0);
INSERT INTO "metrics" VALUES('objective',16.0,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('bound',16.0,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('seconds',9.57977999996728613041e-03,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.011,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('peak_megabytes',176.5,1798206445479,'4514efd89a8e43859f0e8cbd0b937a95',10,0);
INSERT INTO "metrics" VALUES('objective',16.0,1798206445640,'056f363b2e57470e81f9454d290cf230',1,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206445640,'056f363b2e57470e81f9454d290cf230',1,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206445640,'056f363b2e57470e81f9454d290cf230',1,0);
INSERT INTO "metrics" VALUES('seconds',1.34967700000743207056e-03,1798206445640,'056f363b2e57470e81f9454d290cf230',1,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.002,1798206445640,'056f363b2e57470e81f9454d290cf230',1,0);
INSERT INTO "metrics" VALUES('peak_megabytes',176.5,1798206445640,'056f363b2e57470e81f9454d290cf230',1,0);
INSERT INTO "metrics" VALUES('objective',16.0,1798206452381,'2d078849ac594fb0a51326d682238741',1,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206452381,'2d078849ac594fb0a51326d682238741',1,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206452381,'2d078849ac594fb0a51326d682238741',1,0);
INSERT INTO "metrics" VALUES('seconds',8.3380199998828175012e-04,1798206452381,'2d078849ac594fb0a51326d682238741',1,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.002,1798206452381,'2d078849ac594fb0a51326d682238741',1,0);
INSERT INTO "metrics" VALUES('peak_megabytes',159.4,1798206452381,'2d078849ac594fb0a51326d682238741',1,0);
INSERT INTO "metrics" VALUES('objective',30.0,1798206459042,'aa59b095e9f145a39c9957b4fb88c79b',58,0);
INSERT INTO "metrics" VALUES('objective',30.0,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('seconds',5.85598119998849142575e-02,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.057,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('peak_megabytes',80.2,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('seconds_python',0.059,1798206459043,'aa59b095e9f145a39c9957b4fb88c79b',59,0);
INSERT INTO "metrics" VALUES('objective',36.0,1798206459307,'58db370820b54870a4ab82faa7ba2fd7',4,0);
INSERT INTO "metrics" VALUES('objective',36.0,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('seconds',0.00547447100007048,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.009,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('peak_megabytes',80.1,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('seconds_python',0.005,1798206459308,'58db370820b54870a4ab82faa7ba2fd7',5,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206459571,'b7fc65241d3446e7b5dd1f1c6c3d7953',62,0);
INSERT INTO "metrics" VALUES('objective',28.0,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('seconds',6.34735440000895323464e-02,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.068,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('peak_megabytes',80.2,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('seconds_python',0.063,1798206459572,'b7fc65241d3446e7b5dd1f1c6c3d7953',63,0);
INSERT INTO "metrics" VALUES('score',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('score',1.99999999999999964472e+01,1798206459816,'3349fc93265b488c92aac00baf1723e2',1,0);
INSERT INTO "metrics" VALUES('best_score',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('best_score',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',1,0);
INSERT INTO "metrics" VALUES('test_defaults_compared',1.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_proved',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_gap',100.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_excess',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_time',6.34735440000895323464e-02,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_failed',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_refused',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('test_defaults_late',0.0,1798206459816,'3349fc93265b488c92aac00baf1723e2',0,0);
INSERT INTO "metrics" VALUES('objective',89.0,1798206467313,'83d9560bc50740b8a9b2016187ce4d01',15,0);
INSERT INTO "metrics" VALUES('objective',89.0,1798206467314,'83d9560bc50740b8a9b2016187ce4d01',16,0);
INSERT INTO "metrics" VALUES('bound',80.0,1798206467314,'83d9560bc50740b8a9b2016187ce4d01',16,0);
INSERT INTO "metrics" VALUES('gap',1.01123595505617984717e+01,1798206467314,'83d9560bc50740b8a9b2016187ce4d01',16,0);
INSERT INTO "metrics" VALUES('objective',89.0,1798206467315,'83d9560bc50740b8a9b2016187ce4d01',17,0);
INSERT INTO "metrics" VALUES('bound',89.0,1798206467315,'83d9560bc50740b8a9b2016187ce4d01',17,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206467315,'83d9560bc50740b8a9b2016187ce4d01',17,0);
INSERT INTO "metrics" VALUES('objective',89.0,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('bound',89.0,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('root_bound',89.0,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('nodes',0.0,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('seconds',1.74736920000668760621e-02,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.018,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('peak_megabytes',141.6,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('seconds_tables',0.001,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('seconds_python',0.016,1798206467316,'83d9560bc50740b8a9b2016187ce4d01',18,0);
INSERT INTO "metrics" VALUES('seconds',0.0,1798206467548,'6fe280387f0540d7a945394f21cfa81d',0,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.0,1798206467548,'6fe280387f0540d7a945394f21cfa81d',0,0);
INSERT INTO "metrics" VALUES('peak_megabytes',149.0,1798206467548,'6fe280387f0540d7a945394f21cfa81d',0,0);
INSERT INTO "metrics" VALUES('objective',17.0,1798206475968,'bb7600a07f604e3f90b610b9a6349e2f',26,0);
INSERT INTO "metrics" VALUES('objective',17.0,1798206475972,'bb7600a07f604e3f90b610b9a6349e2f',30,0);
INSERT INTO "metrics" VALUES('bound',13.0,1798206475972,'bb7600a07f604e3f90b610b9a6349e2f',30,0);
INSERT INTO "metrics" VALUES('gap',2.35294117647058840256e+01,1798206475972,'bb7600a07f604e3f90b610b9a6349e2f',30,0);
INSERT INTO "metrics" VALUES('objective',13.0,1798206475984,'bb7600a07f604e3f90b610b9a6349e2f',42,0);
INSERT INTO "metrics" VALUES('bound',13.0,1798206475984,'bb7600a07f604e3f90b610b9a6349e2f',42,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206475984,'bb7600a07f604e3f90b610b9a6349e2f',42,0);
INSERT INTO "metrics" VALUES('objective',13.0,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('bound',13.0,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('gap',0.0,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('root_bound',12.99999974,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('nodes',1.0,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('cuts',0.0,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('seconds',1.32232807999798751552e-01,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('cpu_seconds',0.127,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('peak_megabytes',158.9,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('seconds_heuristic',0.016,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('seconds_pricing',0.083,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
INSERT INTO "metrics" VALUES('seconds_python',0.033,1798206476074,'bb7600a07f604e3f90b610b9a6349e2f',132,0);
CREATE TABLE "model_definitions" (
	model_definition_id VARCHAR(36) NOT NULL, 
	name VARCHAR(255) NOT NULL, 
	secret_id VARCHAR(36), 
	provider VARCHAR(64) NOT NULL, 
	model_name VARCHAR(256) NOT NULL, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_definitions_pk PRIMARY KEY (model_definition_id), 
	CONSTRAINT fk_model_definitions_secret_id FOREIGN KEY(secret_id) REFERENCES secrets (secret_id) ON DELETE SET NULL, 
	CONSTRAINT uq_model_definitions_workspace_name UNIQUE (workspace, name)
);
CREATE TABLE "model_version_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_tag_pk PRIMARY KEY (workspace, "key", name, version), 
	CONSTRAINT fk_model_version_tags_model_versions FOREIGN KEY(workspace, name, version) REFERENCES model_versions (workspace, name, version) ON UPDATE CASCADE
);
CREATE TABLE "model_versions" (
	name VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	user_id VARCHAR(256), 
	current_stage VARCHAR(20), 
	source VARCHAR(500), 
	run_id VARCHAR(32), 
	status VARCHAR(20), 
	status_message VARCHAR(500), 
	run_link VARCHAR(500), 
	storage_location VARCHAR(500), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT model_version_pk PRIMARY KEY (workspace, name, version), 
	CONSTRAINT fk_model_versions_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE online_scoring_configs (
	online_scoring_config_id VARCHAR(36) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	sample_rate FLOAT NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	filter_string TEXT, 
	CONSTRAINT online_scoring_config_pk PRIMARY KEY (online_scoring_config_id), 
	CONSTRAINT fk_online_scoring_configs_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE, 
	CONSTRAINT fk_online_scoring_configs_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id)
);
CREATE TABLE "params" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000) NOT NULL, 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT param_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('policy','optimal','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver','bcp','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('branching','combined','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('symmetry','on','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('time_limit','60','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('seed','0','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.aisles','2','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.bays','3','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.blocks','1','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.locations','6','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.skus','12','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.fixed_skus','0','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.orders','4','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.order_lines','12','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance.max_order_size','3','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.aisle_threshold','0.25','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.ascent','true','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.branching','combined','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.cut_depth','3','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.cut_rounds','6','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.cut_violation','0.1','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.cuts','all','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.cuts_per_order','500','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.early_branching','true','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.first_plan','true','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.fixing','true','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.pricing','auto','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.route_branching','true','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.smoothing','0.5','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.start','annealing','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('solver.symmetry','true','22fe2872f95a4327b188ececf7255471');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('policy','optimal','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver','bcp_paper','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('branching','combined','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('symmetry','on','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('time_limit','60','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('seed','0','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.aisles','2','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.bays','3','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.blocks','1','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.locations','6','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.skus','12','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.fixed_skus','0','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.orders','4','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.order_lines','12','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance.max_order_size','3','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.aisle_threshold','0.25','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.branching','combined','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.cut_depth','3','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.cut_rounds','6','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.cut_violation','0.1','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.cuts','all','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.cuts_per_order','500','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.first_plan','true','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('solver.symmetry','true','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('policy','optimal','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('solver','regions','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('branching','combined','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('symmetry','on','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('time_limit','60','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('seed','0','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.aisles','2','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.bays','3','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.blocks','1','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.locations','6','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.skus','12','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.fixed_skus','0','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.orders','4','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.order_lines','12','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance.max_order_size','3','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('solver.first_plan','true','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('solver.threads','1','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('solver.twins','true','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('policy','optimal','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('solver','aisles','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('branching','combined','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('symmetry','on','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('time_limit','60','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('seed','0','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.aisles','2','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.bays','3','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.blocks','1','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.locations','6','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.skus','12','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.fixed_skus','0','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.orders','4','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.order_lines','12','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance.max_order_size','3','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('solver.first_plan','true','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('solver.threads','1','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('policy','optimal','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('solver','compact','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('branching','combined','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('symmetry','on','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('time_limit','60','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('seed','0','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.aisles','2','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.bays','3','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.blocks','1','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.locations','6','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.skus','12','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.fixed_skus','0','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.orders','4','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.order_lines','12','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance.max_order_size','3','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('solver.indicators','true','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('solver.max_megabytes','3300','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('solver.model_file','null','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('solver.warm_start','true','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('policy','optimal','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('solver','heuristic','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('branching','combined','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('symmetry','on','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('time_limit','60','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('seed','0','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.aisles','2','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.bays','3','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.blocks','1','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.locations','6','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.skus','12','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.fixed_skus','0','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.orders','4','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.order_lines','12','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance.max_order_size','3','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('solver.moves_per_sku','300000','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('solver.threads','1','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('policy','optimal','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('solver','auto','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('branching','combined','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('symmetry','on','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('time_limit','60','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('seed','0','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.aisles','2','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.bays','3','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.blocks','1','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.locations','6','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.skus','12','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.fixed_skus','0','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.orders','4','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.order_lines','12','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance.max_order_size','3','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('policy','optimal','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('solver','dw_sl','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('branching','combined','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('symmetry','on','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('time_limit','60','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('seed','0','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.aisles','2','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.bays','3','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.blocks','1','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.locations','6','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.skus','12','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.fixed_skus','0','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.orders','4','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.order_lines','12','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance.max_order_size','3','9365889b927d430493fe98f8cedac438');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('policy','optimal','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('solver','restarts','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('branching','combined','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('symmetry','on','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('time_limit','60','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('seed','0','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('settings','{"tries": 200}','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.aisles','2','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.bays','3','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.blocks','1','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.locations','6','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.skus','12','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.fixed_skus','0','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.orders','4','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.order_lines','12','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance.max_order_size','3','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('solver.tries','200','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('policy','optimal','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('solver','in_pairs','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('branching','combined','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('symmetry','on','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('time_limit','60','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('seed','0','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('settings','{"n": 2}','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.aisles','2','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.bays','3','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.blocks','1','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.locations','6','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.skus','12','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.fixed_skus','0','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.orders','4','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.order_lines','12','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance.max_order_size','3','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('solver.n','2','3849358921684206895177e2baeeae1a');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('policy','optimal','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver','bcp','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('branching','location','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('symmetry','off','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('time_limit','60','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('seed','1','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('settings','{"cuts": "sl1"}','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.aisles','2','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.bays','3','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.blocks','1','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.locations','6','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.skus','12','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.fixed_skus','0','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.orders','4','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.order_lines','12','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance.max_order_size','3','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.aisle_threshold','0.25','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.ascent','true','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.branching','location','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.cut_depth','3','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.cut_rounds','6','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.cut_violation','0.1','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.cuts','sl1','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.cuts_per_order','500','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.early_branching','true','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.first_plan','true','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.fixing','true','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.pricing','auto','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.route_branching','true','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.smoothing','0.5','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.start','annealing','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('solver.symmetry','false','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('policy','optimal','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('solver','regions','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('branching','combined','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('symmetry','off','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('time_limit','60','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('seed','1','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('settings','{"twins": false}','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.aisles','2','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.bays','3','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.blocks','1','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.locations','6','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.skus','12','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.fixed_skus','0','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.orders','4','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.order_lines','12','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance.max_order_size','3','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('solver.first_plan','true','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('solver.threads','1','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('solver.twins','false','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0 cart=2 nearest','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('policy','optimal','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('solver','batching:search','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('branching','combined','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('symmetry','on','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('time_limit','60','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('seed','0','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.aisles','2','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.bays','3','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.blocks','1','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.locations','6','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.skus','12','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.fixed_skus','0','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.orders','4','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.order_lines','12','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.max_order_size','3','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.cart','2.0','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.counted','orders','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.storage','nearest','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance.plan','3dc15c0ca689b35f110f','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0 cart=2 nearest','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('policy','optimal','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('solver','batching:savings','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('branching','combined','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('symmetry','on','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('time_limit','60','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('seed','0','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.aisles','2','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.bays','3','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.blocks','1','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.locations','6','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.skus','12','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.fixed_skus','0','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.orders','4','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.order_lines','12','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.max_order_size','3','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.cart','2.0','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.counted','orders','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.storage','nearest','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance.plan','3dc15c0ca689b35f110f','056f363b2e57470e81f9454d290cf230');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s0 cart=8 lines within_aisle','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('policy','optimal','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('solver','batching:first_come','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('branching','combined','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('symmetry','on','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('time_limit','60','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('seed','0','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.aisles','2','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.bays','3','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.blocks','1','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.locations','6','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.skus','12','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.fixed_skus','0','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.orders','4','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.order_lines','12','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.max_order_size','3','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.cart','8.0','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.counted','lines','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.storage','within_aisle','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance.plan','4197313475a104938064','2d078849ac594fb0a51326d682238741');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s1','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('policy','optimal','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('solver','restarts','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('branching','combined','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('symmetry','on','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('time_limit','60','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('seed','0','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('settings','{"tries": 200}','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.aisles','2','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.bays','3','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.blocks','1','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.locations','6','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.skus','12','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.fixed_skus','0','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.orders','4','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.order_lines','12','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance.max_order_size','3','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('solver.tries','200','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s1','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('policy','optimal','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('solver','restarts','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('branching','combined','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('symmetry','on','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('time_limit','60','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('seed','0','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('settings','{"tries": 1}','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.aisles','2','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.bays','3','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.blocks','1','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.locations','6','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.skus','12','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.fixed_skus','0','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.orders','4','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.order_lines','12','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance.max_order_size','3','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('solver.tries','1','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "params" VALUES('instance','silva_A2_B3_O4_I3_s2','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('policy','optimal','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('solver','restarts','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('branching','combined','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('symmetry','on','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('time_limit','60','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('seed','0','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('settings','{"tries": 200}','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.aisles','2','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.bays','3','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.blocks','1','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.locations','6','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.skus','12','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.fixed_skus','0','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.orders','4','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.order_lines','12','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('instance.max_order_size','3','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('solver.tries','200','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "params" VALUES('solver.tries','200','3349fc93265b488c92aac00baf1723e2');
INSERT INTO "params" VALUES('instance','instance','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('policy','return','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('solver','dp','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('branching','combined','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('symmetry','on','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('seed','0','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.aisles','2','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.bays','2','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.blocks','2','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.locations','8','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.skus','16','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.fixed_skus','11','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.orders','6','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.order_lines','10','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance.max_order_size','3','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "params" VALUES('instance','matrix','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('policy','return','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('solver','dp','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('branching','combined','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('symmetry','on','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('seed','0','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance.locations','4','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance.skus','8','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance.fixed_skus','1','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance.orders','3','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance.order_lines','6','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance.max_order_size','2','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "params" VALUES('instance','matrix','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('policy','optimal','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver','bcp','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('branching','combined','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('symmetry','on','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('time_limit','60','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('seed','0','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('instance.locations','4','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('instance.skus','8','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('instance.fixed_skus','1','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('instance.orders','3','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('instance.order_lines','6','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('instance.max_order_size','2','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.aisle_threshold','0.25','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.ascent','true','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.branching','combined','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.cut_depth','3','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.cut_rounds','6','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.cut_violation','0.1','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.cuts','all','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.cuts_per_order','500','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.early_branching','true','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.first_plan','true','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.fixing','true','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.pricing','auto','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.route_branching','true','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.smoothing','0.5','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.start','annealing','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "params" VALUES('solver.symmetry','true','bb7600a07f604e3f90b610b9a6349e2f');
CREATE TABLE "registered_model_aliases" (
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_alias_pk PRIMARY KEY (workspace, name, alias), 
	CONSTRAINT fk_registered_model_aliases_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE "registered_model_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(5000), 
	name VARCHAR(256) NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_tag_pk PRIMARY KEY (workspace, "key", name), 
	CONSTRAINT fk_registered_model_tags_registered_models FOREIGN KEY(workspace, name) REFERENCES registered_models (workspace, name) ON UPDATE CASCADE
);
CREATE TABLE "registered_models" (
	name VARCHAR(256) NOT NULL, 
	creation_time BIGINT, 
	last_updated_time BIGINT, 
	description VARCHAR(5000), 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT registered_model_pk PRIMARY KEY (workspace, name)
);
CREATE TABLE review_queue_items (
	queue_id VARCHAR(36) NOT NULL, 
	item_type VARCHAR(16) NOT NULL, 
	item_id VARCHAR(50) NOT NULL, 
	status VARCHAR(16) NOT NULL, 
	completed_by VARCHAR(250), 
	completed_time_ms BIGINT, 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	CONSTRAINT review_queue_items_pk PRIMARY KEY (queue_id, item_id), 
	CONSTRAINT fk_review_queue_items_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_label_schemas (
	queue_id VARCHAR(36) NOT NULL, 
	schema_id VARCHAR(36) NOT NULL, 
	CONSTRAINT review_queue_label_schemas_pk PRIMARY KEY (queue_id, schema_id), 
	CONSTRAINT fk_review_queue_label_schemas_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queue_users (
	queue_id VARCHAR(36) NOT NULL, 
	user_id VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queue_users_pk PRIMARY KEY (queue_id, user_id), 
	CONSTRAINT fk_review_queue_users_queue_id FOREIGN KEY(queue_id) REFERENCES review_queues (queue_id) ON DELETE CASCADE
);
CREATE TABLE review_queues (
	queue_id VARCHAR(36) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	name VARCHAR(250) NOT NULL, 
	queue_type VARCHAR(16) NOT NULL, 
	created_by VARCHAR(255), 
	creation_time_ms BIGINT NOT NULL, 
	last_update_time_ms BIGINT NOT NULL, 
	name_key VARCHAR(250) NOT NULL, 
	CONSTRAINT review_queues_pk PRIMARY KEY (queue_id), 
	CONSTRAINT fk_review_queues_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE, 
	CONSTRAINT uq_review_queues_experiment_name_key UNIQUE (experiment_id, name_key)
);
CREATE TABLE "runs" (
	run_uuid VARCHAR(32) NOT NULL, 
	name VARCHAR(250), 
	source_type VARCHAR(20), 
	source_name VARCHAR(500), 
	entry_point_name VARCHAR(50), 
	user_id VARCHAR(256), 
	status VARCHAR(9), 
	start_time BIGINT, 
	end_time BIGINT, 
	source_version VARCHAR(50), 
	lifecycle_stage VARCHAR(20), 
	artifact_uri VARCHAR(200), 
	experiment_id INTEGER, deleted_time BIGINT, 
	CONSTRAINT run_pk PRIMARY KEY (run_uuid), 
	CONSTRAINT source_type CHECK (source_type IN ('NOTEBOOK', 'JOB', 'LOCAL', 'UNKNOWN', 'PROJECT')), 
	CONSTRAINT runs_lifecycle_stage CHECK (lifecycle_stage IN ('active', 'deleted')), 
	FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CHECK (status IN ('SCHEDULED', 'FAILED', 'FINISHED', 'RUNNING', 'KILLED'))
);
INSERT INTO "runs" VALUES('22fe2872f95a4327b188ececf7255471','bcp optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206417549,1798206417680,'','active','file:///WORKING_FOLDER/mlartifacts/22fe2872f95a4327b188ececf7255471/artifacts',1,NULL);
INSERT INTO "runs" VALUES('71cc1ff90f884745adb0edab13131fba','bcp_paper optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206418346,1798206418370,'','active','file:///WORKING_FOLDER/mlartifacts/71cc1ff90f884745adb0edab13131fba/artifacts',1,NULL);
INSERT INTO "runs" VALUES('d6dcc49a429040d2be91a2df90dcda61','regions optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206418493,1798206418511,'','active','file:///WORKING_FOLDER/mlartifacts/d6dcc49a429040d2be91a2df90dcda61/artifacts',1,NULL);
INSERT INTO "runs" VALUES('1006a7694e3e414ba99bb3a680a8dc08','aisles optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206418630,1798206418666,'','active','file:///WORKING_FOLDER/mlartifacts/1006a7694e3e414ba99bb3a680a8dc08/artifacts',1,NULL);
INSERT INTO "runs" VALUES('6341393ad3eb4aa694de7ea5d0705670','compact optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206418882,1798206422717,'','active','file:///WORKING_FOLDER/mlartifacts/6341393ad3eb4aa694de7ea5d0705670/artifacts',1,NULL);
INSERT INTO "runs" VALUES('f5c00dfe91c54201bf07d4a25abba9cb','heuristic optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206422779,1798206423132,'','active','file:///WORKING_FOLDER/mlartifacts/f5c00dfe91c54201bf07d4a25abba9cb/artifacts',1,NULL);
INSERT INTO "runs" VALUES('1adfad4bf09542a9835a91d73b97be6a','auto optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206423172,1798206423197,'','active','file:///WORKING_FOLDER/mlartifacts/1adfad4bf09542a9835a91d73b97be6a/artifacts',1,NULL);
INSERT INTO "runs" VALUES('9365889b927d430493fe98f8cedac438','dw_sl optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206423227,1798206423237,'','active','file:///WORKING_FOLDER/mlartifacts/9365889b927d430493fe98f8cedac438/artifacts',1,NULL);
INSERT INTO "runs" VALUES('3135e9df417c4d0f86d955eed6409d23','restarts tries=200 optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206424313,1798206424372,'','active','file:///WORKING_FOLDER/mlartifacts/3135e9df417c4d0f86d955eed6409d23/artifacts',1,NULL);
INSERT INTO "runs" VALUES('3849358921684206895177e2baeeae1a','in_pairs n=2 optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206431225,1798206431240,'','active','file:///WORKING_FOLDER/mlartifacts/3849358921684206895177e2baeeae1a/artifacts',1,NULL);
INSERT INTO "runs" VALUES('6c50afd132764dcc975fe166ba66af2d','bcp location no-symmetry cuts=sl1 optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206438006,1798206438114,'','active','file:///WORKING_FOLDER/mlartifacts/6c50afd132764dcc975fe166ba66af2d/artifacts',1,NULL);
INSERT INTO "runs" VALUES('5c1b9e56b1c0425b9f3fc22c46951a4c','regions twins=false optimal silva_A2_B3_O4_I3_s0','UNKNOWN','','','unknown','FINISHED',1798206438587,1798206438615,'','active','file:///WORKING_FOLDER/mlartifacts/5c1b9e56b1c0425b9f3fc22c46951a4c/artifacts',1,NULL);
INSERT INTO "runs" VALUES('4514efd89a8e43859f0e8cbd0b937a95','batching:search optimal silva_A2_B3_O4_I3_s0 cart=2 nearest','UNKNOWN','','','unknown','FINISHED',1798206445469,1798206445478,'','active','file:///WORKING_FOLDER/mlartifacts/4514efd89a8e43859f0e8cbd0b937a95/artifacts',1,NULL);
INSERT INTO "runs" VALUES('056f363b2e57470e81f9454d290cf230','batching:savings optimal silva_A2_B3_O4_I3_s0 cart=2 nearest','UNKNOWN','','','unknown','FINISHED',1798206445639,1798206445640,'','active','file:///WORKING_FOLDER/mlartifacts/056f363b2e57470e81f9454d290cf230/artifacts',1,NULL);
INSERT INTO "runs" VALUES('2d078849ac594fb0a51326d682238741','batching:first_come optimal silva_A2_B3_O4_I3_s0 cart=8 lines within_aisle','UNKNOWN','','','unknown','FINISHED',1798206452380,1798206452380,'','active','file:///WORKING_FOLDER/mlartifacts/2d078849ac594fb0a51326d682238741/artifacts',1,NULL);
INSERT INTO "runs" VALUES('aa59b095e9f145a39c9957b4fb88c79b','restarts tries=200 optimal silva_A2_B3_O4_I3_s1','UNKNOWN','','','unknown','FINISHED',1798206458984,1798206459042,'','active','file:///WORKING_FOLDER/mlartifacts/aa59b095e9f145a39c9957b4fb88c79b/artifacts',2,NULL);
INSERT INTO "runs" VALUES('58db370820b54870a4ab82faa7ba2fd7','restarts tries=1 optimal silva_A2_B3_O4_I3_s1','UNKNOWN','','','unknown','FINISHED',1798206459303,1798206459308,'','active','file:///WORKING_FOLDER/mlartifacts/58db370820b54870a4ab82faa7ba2fd7/artifacts',2,NULL);
INSERT INTO "runs" VALUES('b7fc65241d3446e7b5dd1f1c6c3d7953','restarts tries=200 optimal silva_A2_B3_O4_I3_s2','UNKNOWN','','','unknown','FINISHED',1798206459509,1798206459572,'','active','file:///WORKING_FOLDER/mlartifacts/b7fc65241d3446e7b5dd1f1c6c3d7953/artifacts',2,NULL);
INSERT INTO "runs" VALUES('3349fc93265b488c92aac00baf1723e2','tuning/restarts-606770','UNKNOWN','','','unknown','FINISHED',1798206459816,1798206459854,'','active','file:///WORKING_FOLDER/mlartifacts/3349fc93265b488c92aac00baf1723e2/artifacts',2,NULL);
INSERT INTO "runs" VALUES('83d9560bc50740b8a9b2016187ce4d01','dp return instance','UNKNOWN','','','unknown','FINISHED',1798206467298,1798206467315,'','active','file:///WORKING_FOLDER/mlartifacts/83d9560bc50740b8a9b2016187ce4d01/artifacts',1,NULL);
INSERT INTO "runs" VALUES('6fe280387f0540d7a945394f21cfa81d','dp return matrix','UNKNOWN','','','unknown','FINISHED',1798206467548,1798206467548,'','active','file:///WORKING_FOLDER/mlartifacts/6fe280387f0540d7a945394f21cfa81d/artifacts',1,NULL);
INSERT INTO "runs" VALUES('bb7600a07f604e3f90b610b9a6349e2f','bcp optimal matrix','UNKNOWN','','','unknown','FINISHED',1798206475942,1798206476074,'','active','file:///WORKING_FOLDER/mlartifacts/bb7600a07f604e3f90b610b9a6349e2f/artifacts',3,NULL);
CREATE TABLE scheduler_leases (
	lease_key VARCHAR(255) NOT NULL, 
	acquired_at BIGINT NOT NULL, 
	ttl_seconds INTEGER NOT NULL, 
	CONSTRAINT scheduler_leases_pk PRIMARY KEY (lease_key)
);
CREATE TABLE scorer_versions (
	scorer_id VARCHAR(36) NOT NULL, 
	scorer_version INTEGER NOT NULL, 
	serialized_scorer TEXT NOT NULL, 
	creation_time BIGINT, 
	CONSTRAINT scorer_version_pk PRIMARY KEY (scorer_id, scorer_version), 
	CONSTRAINT fk_scorer_versions_scorer_id FOREIGN KEY(scorer_id) REFERENCES scorers (scorer_id) ON DELETE CASCADE
);
CREATE TABLE scorers (
	experiment_id INTEGER NOT NULL, 
	scorer_name VARCHAR(256) NOT NULL, 
	scorer_id VARCHAR(36) NOT NULL, 
	CONSTRAINT scorer_pk PRIMARY KEY (scorer_id), 
	CONSTRAINT fk_scorers_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE "secrets" (
	secret_id VARCHAR(36) NOT NULL, 
	secret_name VARCHAR(255) NOT NULL, 
	encrypted_value BLOB NOT NULL, 
	wrapped_dek BLOB NOT NULL, 
	kek_version INTEGER NOT NULL, 
	masked_value VARCHAR(500) NOT NULL, 
	provider VARCHAR(64), 
	auth_config TEXT, 
	description TEXT, 
	created_by VARCHAR(255), 
	created_at BIGINT NOT NULL, 
	last_updated_by VARCHAR(255), 
	last_updated_at BIGINT NOT NULL, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT secrets_pk PRIMARY KEY (secret_id), 
	CONSTRAINT uq_secrets_workspace_secret_name UNIQUE (workspace, secret_name)
);
CREATE TABLE skill_aliases (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	alias VARCHAR(256) NOT NULL, 
	version INTEGER NOT NULL, 
	CONSTRAINT skill_aliases_pk PRIMARY KEY (workspace, organization, name, alias), 
	CONSTRAINT skill_aliases_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_tags_pk PRIMARY KEY (workspace, organization, name, "key"), 
	CONSTRAINT skill_tags_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_version_tags (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value TEXT, 
	CONSTRAINT skill_version_tags_pk PRIMARY KEY (workspace, organization, name, version, "key"), 
	CONSTRAINT skill_version_tags_version_fkey FOREIGN KEY(workspace, organization, name, version) REFERENCES skill_versions (workspace, organization, name, version) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skill_versions (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	version INTEGER NOT NULL, 
	source_type VARCHAR(20), 
	source VARCHAR(2048), 
	ref VARCHAR(2048), 
	subpath VARCHAR(2048), 
	digest VARCHAR(64), 
	status VARCHAR(20) DEFAULT 'active' NOT NULL, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skill_versions_pk PRIMARY KEY (workspace, organization, name, version), 
	CONSTRAINT skill_versions_skill_fkey FOREIGN KEY(workspace, organization, name) REFERENCES skills (workspace, organization, name) ON DELETE CASCADE ON UPDATE CASCADE
);
CREATE TABLE skills (
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	organization VARCHAR(64) DEFAULT '' NOT NULL, 
	name VARCHAR(128) NOT NULL, 
	description TEXT, 
	icons JSON, 
	search_text TEXT, 
	created_by VARCHAR(256), 
	last_updated_by VARCHAR(256), 
	created_at BIGINT NOT NULL, 
	last_updated_at BIGINT NOT NULL, 
	CONSTRAINT skills_pk PRIMARY KEY (workspace, organization, name)
);
CREATE TABLE span_metrics (
	trace_id VARCHAR(50) NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT span_metrics_pk PRIMARY KEY (trace_id, span_id, "key"), 
	CONSTRAINT fk_span_metrics_span FOREIGN KEY(trace_id, span_id) REFERENCES spans (trace_id, span_id) ON DELETE CASCADE
);
CREATE TABLE "spans" (
	trace_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	span_id VARCHAR(50) NOT NULL, 
	parent_span_id VARCHAR(50), 
	name TEXT, 
	type VARCHAR(500), 
	status VARCHAR(50) NOT NULL, 
	start_time_unix_nano BIGINT NOT NULL, 
	end_time_unix_nano BIGINT, 
	duration_ns BIGINT GENERATED ALWAYS AS (end_time_unix_nano - start_time_unix_nano) STORED, 
	content TEXT NOT NULL, 
	input_cost FLOAT, 
	output_cost FLOAT, 
	total_cost FLOAT, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	CONSTRAINT spans_pk PRIMARY KEY (trace_id, span_id), 
	CONSTRAINT fk_spans_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id), 
	CONSTRAINT fk_spans_trace_id FOREIGN KEY(trace_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE sql_assessment_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_assessment_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_span_cost_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	model_name VARCHAR(500), 
	model_provider VARCHAR(500), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	CONSTRAINT sql_span_cost_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_metric_daily_rollups (
	id INTEGER NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	metric_name VARCHAR(250) NOT NULL, 
	grouping_set VARCHAR(50) NOT NULL, 
	trace_status VARCHAR(50), 
	sample_count BIGINT NOT NULL, 
	sum_value FLOAT, 
	min_value FLOAT, 
	max_value FLOAT, 
	p50_value FLOAT, 
	p90_value FLOAT, 
	p99_value FLOAT, 
	CONSTRAINT sql_trace_metric_daily_rollups_pk PRIMARY KEY (id)
);
CREATE TABLE sql_trace_rollup_rebuild_queue (
	experiment_id INTEGER NOT NULL, 
	rollup_day DATE NOT NULL, 
	rollup_family VARCHAR(50) NOT NULL, 
	CONSTRAINT sql_trace_rollup_rebuild_queue_pk PRIMARY KEY (experiment_id, rollup_day, rollup_family)
);
CREATE TABLE "tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	run_uuid VARCHAR(32) NOT NULL, 
	CONSTRAINT tag_pk PRIMARY KEY ("key", run_uuid), 
	FOREIGN KEY(run_uuid) REFERENCES runs (run_uuid)
);
INSERT INTO "tags" VALUES('status','optimal','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('started','1798206417.549','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('fingerprint','7c82100e28733b3b5bea','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('record','ef866b6b267c4d7a9e3e14a7582b602d','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.017, "pricing": 0.081, "python": 0.034}','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('history','[[0.015,28.0,null],[0.029,28.0,16.0],[0.04,20.0,16.0],[0.129,20.0,18.0],[0.131,20.0,20.0],[0.132,20.0,20.0]]','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('options','{"aisle_threshold": 0.25, "ascent": true, "branching": "combined", "cut_depth": 3, "cut_rounds": 6, "cut_violation": 0.1, "cuts": "all", "cuts_per_order": 500, "early_branching": true, "first_plan": true, "fixing": true, "pricing": "auto", "route_branching": true, "smoothing": 0.5, "start": "annealing", "symmetry": true}','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('method','bcp','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('host','host','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('mlflow.runName','bcp optimal silva_A2_B3_O4_I3_s0','22fe2872f95a4327b188ececf7255471');
INSERT INTO "tags" VALUES('status','optimal','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('started','1798206418.346','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('fingerprint','dc5067906b8716a084b8','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('record','b362187fd957405fb33c7595d6f7c88f','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.004, "lp": 0.009, "pricing": 0.001, "separation": 0.002, "python": 0.009}','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('history','[[0.001,34.0,null],[0.005,24.0,null],[0.011,24.0,0.0],[0.013,24.0,16.0],[0.019,24.0,20.0],[0.024,20.0,20.0],[0.025,20.0,20.0]]','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('options','{"aisle_threshold": 0.25, "branching": "combined", "cut_depth": 3, "cut_rounds": 6, "cut_violation": 0.1, "cuts": "all", "cuts_per_order": 500, "first_plan": true, "symmetry": true}','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('method','bcp_paper','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('host','host','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('mlflow.runName','bcp_paper optimal silva_A2_B3_O4_I3_s0','71cc1ff90f884745adb0edab13131fba');
INSERT INTO "tags" VALUES('status','optimal','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('started','1798206418.493','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('fingerprint','d6be9a2b0348533baf3d','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('record','0b27c98748504175be941692be21cff7','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.009, "listing": 0.003, "bound": 0.004, "python": 0.003}','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('history','[[0.001,28.0,null],[0.002,28.0,16.0],[0.007,20.0,16.0],[0.017,20.0,20.0],[0.018,20.0,20.0]]','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('options','{"first_plan": true, "threads": 1, "twins": true}','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('method','regions','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('host','host','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('mlflow.runName','regions optimal silva_A2_B3_O4_I3_s0','d6dcc49a429040d2be91a2df90dcda61');
INSERT INTO "tags" VALUES('status','optimal','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('started','1798206418.63','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('fingerprint','a343738038110d335201','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('record','c4762cb66f794a9298b772fe04f51cfd','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.012, "ascent": 0.007, "pricing": 0.004, "python": 0.014}','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('history','[[0.002,28.0,null],[0.003,28.0,16.0],[0.004,20.0,16.0],[0.035,20.0,20.0],[0.036,20.0,20.0]]','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('options','{"first_plan": true, "threads": 1}','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('method','aisles','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('host','host','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('mlflow.runName','aisles optimal silva_A2_B3_O4_I3_s0','1006a7694e3e414ba99bb3a680a8dc08');
INSERT INTO "tags" VALUES('status','optimal','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('reason','the plan is the heuristic''s: SCIP found no better one','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('started','1798206418.882','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('fingerprint','c877d97ee60a058c8c62','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('record','7dc067d3476548b48881ab8b5f213215','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.089, "building": 0.103, "scip": 3.638, "python": 0.006}','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('history','[[0.002,28.0,null],[0.004,28.0,16.0],[0.006,20.0,16.0],[1.272,20.0,18.0],[3.822,20.0,20.0],[3.836,20.0,20.0]]','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('options','{"indicators": true, "max_megabytes": 3300, "model_file": null, "warm_start": true}','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('method','compact','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('host','host','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('mlflow.runName','compact optimal silva_A2_B3_O4_I3_s0','6341393ad3eb4aa694de7ea5d0705670');
INSERT INTO "tags" VALUES('status','feasible','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('started','1798206422.779','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('fingerprint','83e54ee4d9980e20d496','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('record','dd4811b9769543b9892682865ffb89c2','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.35, "python": 0.004}','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('history','[[0.001,28.0,null],[0.01,20.0,null],[0.354,20.0,null]]','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('options','{"moves_per_sku": 300000, "threads": 1}','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('method','heuristic','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('host','host','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('mlflow.runName','heuristic optimal silva_A2_B3_O4_I3_s0','f5c00dfe91c54201bf07d4a25abba9cb');
INSERT INTO "tags" VALUES('status','optimal','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('reason','auto chose regions: the orders are short enough to list their walks','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('started','1798206423.172','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('fingerprint','3aeb1eadcf01e5e0ca83','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('record','3bfe74e19e7a477ea249e4b7612b0124','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.021, "listing": 0.001, "bound": 0.0, "python": 0.003}','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('history','[[0.002,28.0,null],[0.003,28.0,16.0],[0.013,20.0,16.0],[0.025,20.0,20.0],[0.026,20.0,20.0]]','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('method','auto','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('host','host','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('mlflow.runName','auto optimal silva_A2_B3_O4_I3_s0','1adfad4bf09542a9835a91d73b97be6a');
INSERT INTO "tags" VALUES('status','relaxation','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('started','1798206423.227','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('fingerprint','3091ad46ee1ebcafcd1c','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('record','fb392c524f284a5896f0f5f3d65160c9','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('timings','{"lp": 0.004, "pricing": 0.002, "separation": 0.0, "python": 0.005}','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('history','[[0.011,null,19.999999439999733]]','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('method','dw_sl','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('host','host','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('mlflow.runName','dw_sl optimal silva_A2_B3_O4_I3_s0','9365889b927d430493fe98f8cedac438');
INSERT INTO "tags" VALUES('status','feasible','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0, restarts 0c9e7b29e59b982b7ae9','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('started','1798206424.313','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('fingerprint','e17f2bd686e77fce9d69','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('record','19312ac00aeb450e91113ef3094f8a0a','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('timings','{"python": 0.06}','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('history','[[0.059,28.0,null],[0.06,28.0,null]]','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('options','{"tries": 200}','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('method','restarts tries=200','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('host','host','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('mlflow.runName','restarts tries=200 optimal silva_A2_B3_O4_I3_s0','3135e9df417c4d0f86d955eed6409d23');
INSERT INTO "tags" VALUES('status','feasible','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0, in_pairs 3ed09ce578b7bf2a99af','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('started','1798206431.225','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('fingerprint','c77aa93bec27b38b4466','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('record','dff306016f4143fab936e05c301e4544','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('timings','{"program": 0.013, "python": 0.002}','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('history','[[0.013,34.0,null],[0.016,34.0,null]]','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('options','{"n": 2}','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('method','in_pairs n=2','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('host','host','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('mlflow.runName','in_pairs n=2 optimal silva_A2_B3_O4_I3_s0','3849358921684206895177e2baeeae1a');
INSERT INTO "tags" VALUES('status','optimal','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('started','1798206438.006','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('fingerprint','3ac14f3903e22d2c1571','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('record','2741be8b240e444984e70e7edaa91552','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.015, "pricing": 0.068, "python": 0.026}','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('history','[[0.015,28.0,null],[0.022,28.0,16.0],[0.031,20.0,16.0],[0.107,20.0,18.0],[0.108,20.0,20.0],[0.109,20.0,20.0]]','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('options','{"aisle_threshold": 0.25, "ascent": true, "branching": "location", "cut_depth": 3, "cut_rounds": 6, "cut_violation": 0.1, "cuts": "sl1", "cuts_per_order": 500, "early_branching": true, "first_plan": true, "fixing": true, "pricing": "auto", "route_branching": true, "smoothing": 0.5, "start": "annealing", "symmetry": false}','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('method','bcp location no-symmetry cuts=sl1','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('host','host','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('mlflow.runName','bcp location no-symmetry cuts=sl1 optimal silva_A2_B3_O4_I3_s0','6c50afd132764dcc975fe166ba66af2d');
INSERT INTO "tags" VALUES('status','optimal','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('started','1798206438.587','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('fingerprint','55b6eb2184c7f7f3a1f8','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('instance_hash','8c3960501a0db3699118','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('record','f832fe3fd82f4be9bc92abb7a5989af0','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.009, "listing": 0.008, "bound": 0.005, "python": 0.007}','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('history','[[0.005,28.0,null],[0.006,28.0,16.0],[0.008,20.0,16.0],[0.028,20.0,20.0],[0.029,20.0,20.0]]','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('options','{"first_plan": true, "threads": 1, "twins": false}','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('method','regions twins=false','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('host','host','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('mlflow.runName','regions twins=false optimal silva_A2_B3_O4_I3_s0','5c1b9e56b1c0425b9f3fc22c46951a4c');
INSERT INTO "tags" VALUES('status','optimal','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('reason','2 batches','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('started','1798206445.469','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('fingerprint','b248f8b6b3c66e409b4e','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('instance_hash','d03350f895e1b60b5f52','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('record','bf75ef18281e4b589240166ed5915570','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('timings','{}','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('history','[[0.01,16.0,16.0]]','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3, "cart": 2.0, "counted": "orders", "storage": "nearest", "plan": "3dc15c0ca689b35f110f"}','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('method','batching:search','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('host','host','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('mlflow.runName','batching:search optimal silva_A2_B3_O4_I3_s0 cart=2 nearest','4514efd89a8e43859f0e8cbd0b937a95');
INSERT INTO "tags" VALUES('status','feasible','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('reason','2 batches','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('started','1798206445.639','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('fingerprint','67e55aba83a935cb1947','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('instance_hash','d03350f895e1b60b5f52','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('record','b9a7d903282f414ba1fca08235187e6a','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('timings','{}','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('history','[[0.001,16.0,null]]','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3, "cart": 2.0, "counted": "orders", "storage": "nearest", "plan": "3dc15c0ca689b35f110f"}','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('method','batching:savings','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('host','host','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('mlflow.runName','batching:savings optimal silva_A2_B3_O4_I3_s0 cart=2 nearest','056f363b2e57470e81f9454d290cf230');
INSERT INTO "tags" VALUES('status','feasible','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('reason','2 batches','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('started','1798206452.38','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('fingerprint','9d5ec71deac0fe089145','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('instance_hash','080b7b681c8752f0d05c','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('record','b6819c8a8e724c0aacdafa663479a242','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('timings','{}','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('history','[[0.001,16.0,null]]','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3, "cart": 8.0, "counted": "lines", "storage": "within_aisle", "plan": "4197313475a104938064"}','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('method','batching:first_come','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('host','host','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('mlflow.runName','batching:first_come optimal silva_A2_B3_O4_I3_s0 cart=8 lines within_aisle','2d078849ac594fb0a51326d682238741');
INSERT INTO "tags" VALUES('status','feasible','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('sweep','tuning/restarts-606770','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0, restarts 0c9e7b29e59b982b7ae9','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('started','1798206458.984','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('fingerprint','f28bb429af28957db540','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('instance_hash','191f68b9d0c5c3f21520','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('record','14fdb418ad324252844b0a5742c90be5','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('timings','{"python": 0.059}','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('history','[[0.058,30.0,null],[0.059,30.0,null]]','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('options','{"tries": 200}','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('method','restarts tries=200','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('host','host','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('mlflow.runName','restarts tries=200 optimal silva_A2_B3_O4_I3_s1','aa59b095e9f145a39c9957b4fb88c79b');
INSERT INTO "tags" VALUES('status','feasible','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('sweep','tuning/restarts-606770','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0, restarts 0c9e7b29e59b982b7ae9','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('started','1798206459.303','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('fingerprint','b19364e9cac542406065','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('instance_hash','191f68b9d0c5c3f21520','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('record','3ff73514b15b4ae78e0a8182c516d59c','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('timings','{"python": 0.005}','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('history','[[0.004,36.0,null],[0.005,36.0,null]]','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('options','{"tries": 1}','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('method','restarts tries=1','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('host','host','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('mlflow.runName','restarts tries=1 optimal silva_A2_B3_O4_I3_s1','58db370820b54870a4ab82faa7ba2fd7');
INSERT INTO "tags" VALUES('status','feasible','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('sweep','tuning/restarts-606770/test','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0, restarts 0c9e7b29e59b982b7ae9','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('started','1798206459.509','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('fingerprint','2bb91726af55a04fd9c1','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('instance_hash','cef5e99c1bdb1196a386','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('record','ebab89b9bab14695b9bf3874b1424205','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('timings','{"python": 0.063}','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('history','[[0.062,28.0,null],[0.063,28.0,null]]','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 3, "blocks": 1, "locations": 6, "skus": 12, "fixed_skus": 0, "orders": 4, "order_lines": 12, "max_order_size": 3}','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('options','{"tries": 200}','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('method','restarts tries=200','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('host','host','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('mlflow.runName','restarts tries=200 optimal silva_A2_B3_O4_I3_s2','b7fc65241d3446e7b5dd1f1c6c3d7953');
INSERT INTO "tags" VALUES('overrides','solver=restarts','3349fc93265b488c92aac00baf1723e2');
INSERT INTO "tags" VALUES('verdict','no trial beat the defaults','3349fc93265b488c92aac00baf1723e2');
INSERT INTO "tags" VALUES('measure','excess','3349fc93265b488c92aac00baf1723e2');
INSERT INTO "tags" VALUES('mlflow.runName','tuning/restarts-606770','3349fc93265b488c92aac00baf1723e2');
INSERT INTO "tags" VALUES('status','optimal','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('started','1798206467.298','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('fingerprint','3f6036f1db6076494d41','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('instance_hash','bb0b73c43a216069fc84','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('record','f62c8d7321c04223b839ce717b76b681','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('timings','{"tables": 0.001, "python": 0.016}','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('history','[[0.015,89.0,null],[0.015,89.0,80.0],[0.017,89.0,89.0],[0.017,89.0,89.0]]','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('sizes','{"aisles": 2, "bays": 2, "blocks": 2, "locations": 8, "skus": 16, "fixed_skus": 11, "orders": 6, "order_lines": 10, "max_order_size": 3}','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('method','dp','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('host','host','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('mlflow.runName','dp return instance','83d9560bc50740b8a9b2016187ce4d01');
INSERT INTO "tags" VALUES('status','unsupported','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('reason','policy ''return'' needs aisles; a matrix layout takes the policy ''optimal''','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('started','1798206467.548','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('fingerprint','9e78a35d5d9ade0732ad','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('instance_hash','227383676ab0466be7a6','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('record','6d165d1a0c454415883cc48d0f44b605','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('sizes','{"locations": 4, "skus": 8, "fixed_skus": 1, "orders": 3, "order_lines": 6, "max_order_size": 2}','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('method','dp','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('mlflow.runName','dp return matrix','6fe280387f0540d7a945394f21cfa81d');
INSERT INTO "tags" VALUES('status','optimal','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('commit','037634faabb6759847b2e61a546d4ae8625a51c7','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('machine','AMD EPYC, 2 cores, 24 GB, Linux','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('versions','slaprp 0.1.0, python 3.11.7, numpy 2.4.6, numba 0.68.1, highspy 1.16.1, pyscipopt 6.3.0, clarabel 0.11.1, hydra-core 1.3.8, mlflow 3.18.0','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('started','1798206475.942','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('fingerprint','5eaa9d49c98ce3880f67','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('instance_hash','227383676ab0466be7a6','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('record','4931fcc0dc8c4ec19090dbddd8241f0c','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('timings','{"heuristic": 0.016, "pricing": 0.083, "python": 0.033}','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('history','[[0.026,17.0,null],[0.03,17.0,13.0],[0.042,13.0,13.0],[0.132,13.0,13.0]]','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('sizes','{"locations": 4, "skus": 8, "fixed_skus": 1, "orders": 3, "order_lines": 6, "max_order_size": 2}','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('options','{"aisle_threshold": 0.25, "ascent": true, "branching": "combined", "cut_depth": 3, "cut_rounds": 6, "cut_violation": 0.1, "cuts": "all", "cuts_per_order": 500, "early_branching": true, "first_plan": true, "fixing": true, "pricing": "auto", "route_branching": true, "smoothing": 0.5, "start": "annealing", "symmetry": true}','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('method','bcp','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('mlflow.source.git.commit','037634faabb6759847b2e61a546d4ae8625a51c7','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('mlflow.source.name','slaprp','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('host','host','bb7600a07f604e3f90b610b9a6349e2f');
INSERT INTO "tags" VALUES('mlflow.runName','bcp optimal matrix','bb7600a07f604e3f90b610b9a6349e2f');
CREATE TABLE "trace_info" (
	request_id VARCHAR(50) NOT NULL, 
	experiment_id INTEGER NOT NULL, 
	timestamp_ms BIGINT NOT NULL, 
	execution_time_ms BIGINT, 
	status VARCHAR(50) NOT NULL, 
	client_request_id VARCHAR(50), 
	request_preview VARCHAR(1000), 
	response_preview VARCHAR(1000), 
	db_payload_generation INTEGER DEFAULT '0' NOT NULL, trace_name VARCHAR(4096), session_id VARCHAR(250), input_tokens BIGINT, output_tokens BIGINT, total_tokens BIGINT, cache_read_input_tokens BIGINT, cache_creation_input_tokens BIGINT, cache_creation_input_tokens_above_1hr BIGINT, input_cost FLOAT, output_cost FLOAT, total_cost FLOAT, 
	CONSTRAINT trace_info_pk PRIMARY KEY (request_id), 
	CONSTRAINT fk_trace_info_experiment_id FOREIGN KEY(experiment_id) REFERENCES experiments (experiment_id) ON DELETE CASCADE
);
CREATE TABLE trace_metrics (
	request_id VARCHAR(50) NOT NULL, 
	"key" VARCHAR(250) NOT NULL, 
	value FLOAT, 
	CONSTRAINT trace_metrics_pk PRIMARY KEY (request_id, "key"), 
	CONSTRAINT fk_trace_metrics_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_request_metadata" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_request_metadata_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_request_metadata_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE "trace_tags" (
	"key" VARCHAR(250) NOT NULL, 
	value VARCHAR(8000), 
	request_id VARCHAR(50) NOT NULL, 
	CONSTRAINT trace_tag_pk PRIMARY KEY ("key", request_id), 
	CONSTRAINT fk_trace_tags_request_id FOREIGN KEY(request_id) REFERENCES trace_info (request_id) ON DELETE CASCADE
);
CREATE TABLE webhook_events (
	webhook_id VARCHAR(256) NOT NULL, 
	entity VARCHAR(50) NOT NULL, 
	action VARCHAR(50) NOT NULL, 
	CONSTRAINT webhook_event_pk PRIMARY KEY (webhook_id, entity, action), 
	FOREIGN KEY(webhook_id) REFERENCES webhooks (webhook_id) ON DELETE cascade
);
CREATE TABLE "webhooks" (
	webhook_id VARCHAR(256) NOT NULL, 
	name VARCHAR(256) NOT NULL, 
	description VARCHAR(1000), 
	url VARCHAR(500) NOT NULL, 
	status VARCHAR(20) DEFAULT 'ACTIVE' NOT NULL, 
	secret VARCHAR(1000), 
	creation_timestamp BIGINT, 
	last_updated_timestamp BIGINT, 
	deleted_timestamp BIGINT, 
	workspace VARCHAR(63) DEFAULT 'default' NOT NULL, 
	CONSTRAINT webhook_pk PRIMARY KEY (webhook_id)
);
CREATE TABLE workspaces (
	name VARCHAR(63) NOT NULL, 
	description TEXT, 
	default_artifact_root TEXT, trace_archival_location TEXT, trace_archival_retention VARCHAR(32), 
	CONSTRAINT workspaces_pk PRIMARY KEY (name)
);
INSERT INTO "workspaces" VALUES('default','Default workspace for legacy resources',NULL,NULL,NULL);
CREATE INDEX index_metrics_run_uuid ON metrics (run_uuid);
CREATE INDEX index_latest_metrics_run_uuid ON latest_metrics (run_uuid);
CREATE INDEX index_inputs_input_uuid ON inputs (input_uuid);
CREATE INDEX index_inputs_destination_type_destination_id_source_type ON inputs (destination_type, destination_id, source_type);
CREATE INDEX index_params_run_uuid ON params (run_uuid);
CREATE INDEX index_trace_tags_request_id ON trace_tags (request_id);
CREATE INDEX index_trace_request_metadata_request_id ON trace_request_metadata (request_id);
CREATE INDEX index_tags_run_uuid ON tags (run_uuid);
CREATE INDEX index_datasets_experiment_id_dataset_source_type ON datasets (experiment_id, dataset_source_type);
CREATE INDEX index_datasets_dataset_uuid ON datasets (dataset_uuid);
CREATE INDEX index_logged_model_metrics_model_id ON logged_model_metrics (model_id);
CREATE INDEX index_entity_associations_association_id ON entity_associations (association_id);
CREATE INDEX index_entity_associations_reverse_lookup ON entity_associations (destination_type, destination_id, source_type, source_id);
CREATE INDEX idx_webhook_events_entity ON webhook_events (entity);
CREATE INDEX idx_webhook_events_action ON webhook_events (action);
CREATE INDEX idx_webhook_events_entity_action ON webhook_events (entity, action);
CREATE UNIQUE INDEX index_scorers_experiment_id_scorer_name ON scorers (experiment_id, scorer_name);
CREATE INDEX index_scorer_versions_scorer_id ON scorer_versions (scorer_id);
CREATE INDEX index_evaluation_dataset_tags_dataset_id ON evaluation_dataset_tags (dataset_id);
CREATE INDEX index_evaluation_dataset_records_dataset_id ON evaluation_dataset_records (dataset_id);
CREATE INDEX index_endpoint_model_mappings_endpoint_id ON endpoint_model_mappings (endpoint_id);
CREATE INDEX index_endpoint_model_mappings_model_definition_id ON endpoint_model_mappings (model_definition_id);
CREATE INDEX index_endpoint_tags_endpoint_id ON endpoint_tags (endpoint_id);
CREATE INDEX index_trace_metrics_request_id ON trace_metrics (request_id);
CREATE UNIQUE INDEX unique_endpoint_model_linkage_mapping ON endpoint_model_mappings (endpoint_id, model_definition_id, linkage_type);
CREATE INDEX index_span_metrics_trace_id_span_id ON span_metrics (trace_id, span_id);
CREATE INDEX index_evaluation_datasets_name ON evaluation_datasets (name);
CREATE INDEX index_evaluation_datasets_created_time ON evaluation_datasets (created_time);
CREATE INDEX idx_webhooks_name ON webhooks (name);
CREATE INDEX idx_webhooks_status ON webhooks (status);
CREATE TRIGGER prevent_secrets_aad_mutation
BEFORE UPDATE ON secrets
FOR EACH ROW
WHEN OLD.secret_id != NEW.secret_id OR OLD.secret_name != NEW.secret_name
BEGIN
    SELECT RAISE(ABORT, 'secret_id and secret_name are immutable (used as AAD in encryption)');
END;
CREATE INDEX index_model_definitions_provider ON model_definitions (provider);
CREATE INDEX index_model_definitions_secret_id ON model_definitions (secret_id);
CREATE INDEX index_jobs_name_status_creation_time ON jobs (job_name, workspace, status, creation_time);
CREATE INDEX idx_experiments_workspace ON experiments (workspace);
CREATE INDEX idx_registered_models_workspace ON registered_models (workspace);
CREATE INDEX idx_experiments_workspace_creation_time ON experiments (workspace, creation_time);
CREATE INDEX idx_evaluation_datasets_workspace ON evaluation_datasets (workspace);
CREATE INDEX idx_webhooks_workspace ON webhooks (workspace);
CREATE INDEX idx_secrets_workspace ON secrets (workspace);
CREATE INDEX idx_endpoints_workspace ON endpoints (workspace);
CREATE INDEX idx_model_definitions_workspace ON model_definitions (workspace);
CREATE INDEX idx_budget_policies_workspace ON budget_policies (workspace);
CREATE INDEX index_issues_experiment_id ON issues (experiment_id);
CREATE INDEX index_issues_source_run_id ON issues (source_run_id);
CREATE INDEX index_issues_status ON issues (status);
CREATE INDEX index_metrics_run_uuid_key_step ON metrics (run_uuid, "key", step);
CREATE INDEX idx_guardrails_workspace ON guardrails (workspace);
CREATE INDEX idx_guardrails_scorer ON guardrails (scorer_id, scorer_version);
CREATE INDEX idx_guardrail_configs_endpoint_id ON guardrail_configs (endpoint_id);
CREATE INDEX idx_guardrail_configs_guardrail_id ON guardrail_configs (guardrail_id);
CREATE INDEX idx_model_version_tags_workspace_name_version ON model_version_tags (workspace, name, version);
CREATE INDEX idx_registered_model_tags_workspace_name ON registered_model_tags (workspace, name);
CREATE INDEX index_label_schemas_experiment_id ON label_schemas (experiment_id);
CREATE INDEX index_review_queues_experiment_id ON review_queues (experiment_id);
CREATE INDEX index_review_queue_users_user_id ON review_queue_users (user_id);
CREATE INDEX index_review_queue_items_queue_id_status ON review_queue_items (queue_id, status);
CREATE INDEX index_review_queue_items_item_id ON review_queue_items (item_id);
CREATE INDEX index_review_queue_label_schemas_schema_id ON review_queue_label_schemas (schema_id);
CREATE INDEX idx_mcp_server_versions_latest ON mcp_server_versions (workspace, name, status, version_major DESC, version_minor DESC, version_patch DESC);
CREATE INDEX ix_mcp_access_endpoints_server_name ON mcp_access_endpoints (workspace, server_name);
CREATE INDEX ix_mcp_access_endpoints_version ON mcp_access_endpoints (workspace, server_name, server_version);
CREATE INDEX ix_mcp_access_endpoints_alias ON mcp_access_endpoints (workspace, server_name, server_alias);
CREATE INDEX idx_budget_policies_target_value ON budget_policies (target_value);
CREATE INDEX index_trace_info_experiment_id_timestamp_ms ON trace_info (experiment_id, timestamp_ms);
CREATE INDEX index_trace_info_timestamp_ms_request_id ON trace_info (timestamp_ms, request_id);
CREATE INDEX index_assessments_last_updated_timestamp ON assessments (last_updated_timestamp);
CREATE INDEX index_assessments_trace_id_created_timestamp ON assessments (trace_id, created_timestamp);
CREATE INDEX index_assessments_assessment_type ON assessments (assessment_type);
CREATE INDEX index_assessments_run_id_created_timestamp ON assessments (run_id, created_timestamp);
CREATE INDEX index_spans_experiment_id_start_time ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX index_spans_experiment_id_status_type ON spans (experiment_id, status, type);
CREATE INDEX index_spans_experiment_id_type_status ON spans (experiment_id, type, status);
CREATE INDEX index_spans_experiment_id_duration ON spans (experiment_id, duration_ns);
CREATE INDEX index_trace_info_experiment_id_session_id ON trace_info (experiment_id, session_id);
CREATE INDEX idx_trace_rollups_lookup ON sql_trace_metric_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, trace_status);
CREATE INDEX idx_span_cost_rollups_lookup ON sql_span_cost_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set, model_name, model_provider);
CREATE INDEX idx_assessment_rollups_lookup ON sql_assessment_daily_rollups (experiment_id, rollup_day, metric_name, grouping_set);
CREATE INDEX idx_spans_cost_trace_time_cover ON spans (trace_id, start_time_unix_nano);
CREATE INDEX idx_spans_cost_exp_time_cover ON spans (experiment_id, start_time_unix_nano);
CREATE INDEX idx_assessments_exp_trace_ts ON assessments (experiment_id, trace_timestamp_ms);
CREATE INDEX idx_assessments_exp_trace_ts_name ON assessments (experiment_id, trace_timestamp_ms, name);
CREATE INDEX idx_assessments_exp_name_valid ON assessments (experiment_id, name, valid);
CREATE INDEX index_job_locks_job_id ON job_locks (job_id);
CREATE INDEX index_jobs_status_lease_expires_at ON jobs (status, lease_expires_at);
CREATE INDEX ix_skill_versions_latest_lookup ON skill_versions (workspace, organization, name, status, version);
CREATE INDEX ix_skill_versions_digest ON skill_versions (workspace, organization, name, digest);
CREATE INDEX index_issues_experiment_last_seen ON issues (experiment_id, last_seen_timestamp);
CREATE INDEX index_issues_experiment_updated ON issues (experiment_id, last_updated_timestamp);
CREATE INDEX index_issue_categories_hash ON issue_categories (category_hash);
COMMIT;
