models:
  - name: net_selectivity
    description: >-
      Each fitted curve of each index mesh and of the whole gang, by length class, with the catches that it was fitted to.
    config:
      meta:
        key: [assessment_id, curve, mesh_mm, length_mm]
        topic: Surveys
        question: Which lengths does each mesh of the index nets hold, and which does the gang?
        filled_by: fish with their meshes in a data folder, and an assessment of gill net selectivity
    columns:
      [{name: assessment_id, data_type: varchar, description: "{{ doc('assessment_id') }}"},
       {name: stock_id, data_type: varchar, description: "{{ doc('stock_id') }}"},
       {name: curve, data_type: varchar, description: "normal_location, normal_scale, gamma, lognormal or binormal."},
       {name: is_used, data_type: boolean,
        description: True for the curve that the corrected index and selectivity at age rest on.},
       {name: mesh_mm, data_type: double, description: "Stretched mesh, in mm. Null for the whole gang."},
       {name: length_mm, data_type: double, description: "Mean length of the fish in the class, in mm."},
       {name: length_type, data_type: varchar, description: "total or fork, as the settings say."},
       {name: selectivity, data_type: double,
        description: "Relative to the mesh's own peak or, for the gang, to its best class."},
       {name: sd, data_type: double, description: "Its standard deviation, inflated for overdispersion."},
       {name: lower, data_type: double, description: Lower end of its 95% interval.},
       {name: upper, data_type: double, description: Upper end of its 95% interval.},
       {name: observed_fish, data_type: double, description: Fish caught.},
       {name: expected_fish, data_type: double,
        description: "Those that the curve expects in this mesh, of the class's total. Null for the gang."},
       {name: corrected_fish, data_type: double,
        description: "The gang's catch over its selectivity, or over least_selectivity if that is more. Null for a mesh."}]
